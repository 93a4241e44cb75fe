let show x = print_float x; print_char ' ';;
do_list show [1e100; 123456789012.; 1234567890123.; 0.1 +. 0.2; -0.; 1234567890.125; 0.0001; 0.00001; 5e-324];;
do_list (fun s -> show (float_of_string s)) ["1.5e2"; "1.e2"; ".5"; "7"];;
do_list (fun s -> print_string (try string_of_int (int_of_string s) with Failure _ -> "?"); print_char ' ')
  ["-12"; "+3"; "1_000"; "0x1F"; "-0b101"; "0o17"; ""; "-"; "0x"; "_1"; "12a"];;
