let rec even n = n = 0 || odd (n - 1)
and odd n = n <> 0 && even (n - 1);;
print_string (string_of_bool (even 10) ^ string_of_bool (odd 10));;
let rec ping n = if n > 0 then (print_string "i"; pong (n - 1))
and pong n = if n > 0 then (print_string "o"; ping (n - 1)) in
ping 5;;
