type 'a pair == 'a * 'a;;
let sum ((a, b) : int pair) = a + b;;
let content (ref x) = x;;
print_int (sum (content (ref (1, 2))));;
if not 1 = 2 & 1.5 <. 2.5 then print_char `\``;;
