type colour = Red | Green | Blue;;
let show b = print_string (if b then "T" else "F");;
show (1 < 2); show (2 <= 2); show (3 > 4); show (3 >= 4); show (1 <> 1);;
show ("abc" < "abd"); show ("ab" < "abc"); show ('a' < 'b'); show (1.5 > 1.25); show (false < true);;
show ([1; 2] = [1; 2]); show ([1; 2] < [1; 3]); show ([] < [0]); show ((1, "b") > (1, "a"));;
show (Red = Red); show (Red <> Blue); show (Some 1 = Some 1); show (None = Some 1);;
print_int (compare 1 2); print_int (compare "b" "a"); print_int (compare [3] [3]);;
