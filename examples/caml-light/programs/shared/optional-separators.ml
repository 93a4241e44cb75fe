let a = 1
let b = a + 1
type t = T of int
exception E
let show (T n) = print_int n
let () = show (T b)
let _ = print_newline ();;
let c = 3 in print_int c
