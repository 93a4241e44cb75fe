let id x = x;;
let twice f x = f (f x);;
let swap (a, b) = (b, a);;
print_int (id 1); print_string (id "a");;
print_int (twice succ 0); print_string (twice (fun s -> s ^ s) "b");;
print_int (twice twice succ 0); print_int (fst (swap ("c", 3))); print_char (fst (swap (1., 'd')));;
let pair x = (x, x) in print_int (fst (pair 1)); print_string (snd (pair "e"));;
