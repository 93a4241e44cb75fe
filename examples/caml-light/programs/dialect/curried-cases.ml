let rec zip = fun [] _ -> [] | _ [] -> [] | (x :: xs) (y :: ys) -> (x, y) :: zip xs ys;;
do_list (fun (n, c) -> print_int n; print_char c) (zip [1; 2; 3] [`a`; `b`]);;
let larger = fun a b when a > b -> a | _ b -> b;;
print_int (larger 3 4);;
(* Nothing is matched until all the arguments are there. *)
let partly = (fun 0 0 -> "zeros") 1;;
print_string (try partly 0 with Match_failure _ -> "!");;
