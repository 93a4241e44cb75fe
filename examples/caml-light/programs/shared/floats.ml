let show x = print_float x; print_string " ";;
show (1.5 +. 2.25); show (1. -. 0.25 *. 2.); show (1. /. 3.); show (-. 2.5); show (-1.5);;
show (2. ** 10.); show (sqrt 2.); show 1e20; show 1.5e-7; show 100.; show (1. /. 0.);;
show (float_of_int 3); print_int (int_of_float 3.99); print_int (int_of_float (-3.99));;
print_string (string_of_float 0.1); show (float_of_string "2.5");;
