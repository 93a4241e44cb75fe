#open "printf";;
printf "[%5d|%-5d|%05d|%+d|%x|%#X|%o] " 42 42 (-42) 7 255 255 15;;
printf "[%.2f|%11.3e|%g|%g|%g|%G] " 3.14159 1500.0 0.0001 0.00001 1e5 1e6;;
fprintf std_out "[%s|%3.1s|%c|%b|%%]\n" "ab" "ab" `c` true;;
let pair = sprintf "%d-%d " 1 in print_string (pair 2);;
let (fraction, exponent) = frexp 8.0 and (part, whole) = modf 2.25 in
  printf "%g %d " fraction exponent;
  do_list (fun x -> print_float x; print_char ` `) [ldexp fraction exponent; part; whole];;
print_string (string_for_read "a\"\n\200" ^ " " ^ char_for_read `\``);;
