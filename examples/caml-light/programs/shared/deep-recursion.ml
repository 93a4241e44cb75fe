let rec depth n = if n = 0 then 0 else 1 + depth (n - 1);;
print_int (depth 100000);;
