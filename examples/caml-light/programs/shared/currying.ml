let add3 a b c = a * 100 + b * 10 + c;;
let partly = add3 1 2;;
let compose f g x = f (g x);;
let curry f x y = f (x, y) and uncurry f (x, y) = f x y;;
let flip f = fun x y -> f y x;;
print_int (partly 3); print_int (compose succ partly 4);;
print_int (curry fst 5 6); print_int (uncurry (flip (-)) (1, 9));;
