let show n = print_int n; print_string " ";;
show (1 + 2 * 3); show ((1 + 2) * 3); show (10 - 3 - 2); show (100 / 7 / 2);;
show (17 mod 5); show (-17 / 5); show (-17 mod 5); show (17 mod -5); show (2 * 7 mod 4);;
show (- (3 - 5)); show (abs (-4)); show (succ 1); show (pred 0); show (min 3 4); show (max 3 4);;
show 0x1F; show 0o17; show 0b101; show (2147483647 * 2147483647);;
