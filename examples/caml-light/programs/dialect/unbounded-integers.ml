let rec factorial n = if n = 0 then 1 else n * factorial (n - 1);;
print_int (factorial 25); print_char ` `;;
print_int (100000000000000000000000 / factorial 20);;
