let add a b = a + b;;
print_int (add 1 2 3);;
