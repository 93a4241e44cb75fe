let cell = ref [];;
cell := [1; 2];;
let same = (fun x -> x) (fun x -> x);;
print_int (same (hd !cell)); print_int (same 5);;
