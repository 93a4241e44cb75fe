let cell = ref [];;
cell := [1];;
print_string (hd !cell);;
