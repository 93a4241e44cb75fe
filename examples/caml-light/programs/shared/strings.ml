let s = "hello" ^ ", " ^ "world";;
print_endline s; print_int (string_length s); print_char s.[4]; print_char (nth_char s 0);;
print_endline (sub_string s 7 5); print_endline (make_string 3 'z');;
print_endline (string_of_int (-42) ^ "!"); print_int (int_of_string "123" + 1);;
