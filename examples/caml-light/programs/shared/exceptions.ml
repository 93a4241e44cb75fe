exception Empty;;
exception Code of int;;
exception Pair of string * int;;
let attempt f =
  try f (); "fine" with
  | Empty -> "empty"
  | Code n -> string_of_int n
  | Pair (s, n) -> s ^ string_of_int n;;
do_list (fun e -> print_endline (attempt (fun () -> raise e))) [Empty; Code 4; Pair ("p", 5)];;
print_endline (attempt (fun () -> ()));;
