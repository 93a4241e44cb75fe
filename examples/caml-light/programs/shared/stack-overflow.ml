let rec endless n = 1 + endless (n + 1);;
print_string (try string_of_int (endless 0) with Stack_overflow -> "too deep ");;
(* Calls in tail position do not count. *)
let rec count n = match n with 500000 -> n | _ -> count (n + 1);;
print_int (count 0);;
