let empty = [];;
let nothing = None;;
let (first, second) = ((fun x -> x), (fun _ y -> y));;
print_int (list_length (1 :: empty) + list_length ("a" :: empty));;
print_string (string_of_bool (nothing = Some 1 || nothing = Some "a"));;
print_int (first 1); print_string (first "a"); print_int (second "b" 2); print_string (second 3 "c");;
