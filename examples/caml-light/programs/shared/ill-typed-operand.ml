print_string "never";;
print_int (1 + "one");;
