let a = ref 1 and b = ref 2;;
let swap x y = let t = !x in x := !y; y := t;;
swap a b; print_int !a; print_int !b;;
let pointer = ref a;;
!pointer := 7; incr a; decr b; print_int !(!pointer); print_int !b;;
let knot = ref (fun n -> n);;
knot := (fun n -> if n = 0 then 1 else n * !knot (n - 1)); print_int (!knot 5);;
