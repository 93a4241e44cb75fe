print_int (try 1 / 0 with Division_by_zero -> 1);;
print_int (try 1 mod 0 with Division_by_zero -> 2);;
print_string (try failwith "three" with Failure s -> s);;
print_string (try invalid_arg "four" with Invalid_argument s -> s);;
