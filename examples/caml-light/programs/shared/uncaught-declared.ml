exception Stop of int;;
print_string "before";;
let () = raise (Stop 3);;
print_string "after";;
