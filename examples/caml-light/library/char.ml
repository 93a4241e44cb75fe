primitive int_of_char char_of_int;;
let string_of_char c = make_string 1 c;;
let is_printable c = ` ` <= c && c <= `~`;;
let char_for_read = function `\`` -> "\\`" | `"` -> "\"" | c -> string_for_read (string_of_char c);;
