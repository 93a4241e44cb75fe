let attempt f = try f () with Invalid_argument _ -> "invalid " | Failure _ -> "failure ";;
print_string (attempt (fun () -> make_string 1 "abc".[3]));;
print_string (attempt (fun () -> sub_string "abc" 2 5));;
print_string (attempt (fun () -> string_of_int (int_of_string "x1")));;
print_string (attempt (fun () -> make_string 1 (char_of_int 300)));;
