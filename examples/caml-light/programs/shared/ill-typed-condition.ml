if 1 then print_string "one";;
