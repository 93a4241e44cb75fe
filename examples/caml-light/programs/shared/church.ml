let zero f x = x;;
let next n f x = f (n f x);;
let times m n f = m (n f);;
let to_int n = n succ 0;;
let two f = next (next zero) f;;
print_int (to_int (times two (next two))); print_int (to_int (two two two));;
