let upper c = match c with 'a' .. 'z' -> char_of_int (int_of_char c - 32) | _ -> c;;
let kind = function '0' .. '9' -> "digit" | ' ' | '\t' | '\n' -> "blank" | _ -> "other";;
let text = "Caml 7.4";;
for i = 0 to string_length text - 1 do print_char (upper text.[i]) done;;
print_char '\n'; print_char '\''; print_int (int_of_char '\\');;
print_string (kind '5' ^ kind '\t' ^ kind 'x');;
