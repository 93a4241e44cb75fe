type counter = {mutable count : int};;
let show b = print_string (if b then "T" else "F");;
let a = ref 1 and b = ref 1;;
show (a = b); show (a == b); show (a == a); show (a != b);;
b := 2; show (a = b); show (a < b);;
show ([|1; 2|] = [|1; 2|]); show ([|1; 2|] = [|1; 3|]); show ({count = 0} = {count = 0});;
