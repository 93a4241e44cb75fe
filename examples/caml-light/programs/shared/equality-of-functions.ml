let f x = x + 1;;
print_string (try string_of_bool (f = (fun x -> x)) with Invalid_argument _ -> "refused");;
