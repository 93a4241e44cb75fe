let area r = 3.14 *. r *. r;;
print_float (area 2);;
