type name = string;;
type 'a pair = 'a * 'a;;
type ('k, 'v) table = ('k * 'v) list;;
type entry = Entry of name * int pair;;
let sum ((a, b) : int pair) = a + b;;
let ages : (name, int) table = ["Ann", 30];;
let Entry (who, scores) = Entry ("Ann", (1, 2));;
print_int (sum scores + assoc who ages);;
