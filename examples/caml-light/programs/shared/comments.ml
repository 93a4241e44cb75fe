(* Comments (* nest *), and a "*)" in a string doesn't end one. *)
let x = (* inside *) 1 (* '"' *) + 2;;
print_int (( * ) x 2);;
