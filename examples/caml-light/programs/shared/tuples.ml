let divide a b = a / b, a mod b;;
let q, r = divide 17 5;;
let rotate (a, b, c) = (b, c, a);;
let (s, c, n) = rotate (1, "two", '3');;
print_int q; print_int r; print_string s; print_char c; print_int n;;
print_int (fst (snd (1, (2, 3))));;
