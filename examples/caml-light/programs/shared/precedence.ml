let r = ref 0;;
if false then r := 1; print_int !r;;
if true then if false then print_string "a" else print_string "b";;
print_int (1 + if true then 2 else 3 + 4);;
print_int (2 * let x = 3 in x + 1);;
print_int (- 2 * 3 - - 1);;
do_list print_int (1 + 1 :: [3] @ 4 :: []);;
let p = ref (0, 0) in p := 1, 2; print_int (snd !p);;
begin print_string "x"; print_string "y"; end;;
