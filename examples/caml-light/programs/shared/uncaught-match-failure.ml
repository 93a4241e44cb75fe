let head (x :: _) = x;;
print_int (head [1]);;
print_int (head []);;
