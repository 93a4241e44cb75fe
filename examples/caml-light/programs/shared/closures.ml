let make_counter () = let n = ref 0 in fun () -> incr n; !n;;
let a = make_counter ();;
let b = make_counter ();;
print_int (a ()); print_int (a ()); print_int (b ()); print_int (a ());;
let delayed = ref [];;
for i = 1 to 3 do delayed := (fun () -> i) :: !delayed done;;
do_list (fun f -> print_int (f ())) !delayed;;
