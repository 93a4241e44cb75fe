print_int (square 3 + one where square x = x * x and one = 1);;
print_int (sum 3) where rec sum n = if n = 0 then 0 else n + sum (n - 1);;
let prefix ++ a b = a ^ " " ^ b;;
print_string ("" ++ string_of_int (it_list (prefix *) 1 [2; 3; 4]));;
