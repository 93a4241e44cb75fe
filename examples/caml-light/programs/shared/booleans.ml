let show b = print_string (string_of_bool b); print_string " ";;
let noisy b = print_string "!"; b;;
show (false && noisy true); show (true & noisy false);;
show (true || noisy false); show (false or noisy true);;
show (not true || true); show (true || false && false); show (not (1 > 2));;
