let sign = function n when n < 0 -> "-" | 0 -> "0" | n when n > 100 -> "++" | _ -> "+";;
do_list (fun n -> print_string (sign n)) [-5; 0; 7; 500];;
let noisy s = print_string s; false;;
(match 1, 2 with a, b when a = b -> () | _ when noisy "tried" -> () | _, b -> print_int b);;
print_int (try failwith "b" with Failure s when s = "a" -> 1 | Failure _ -> 2);;
