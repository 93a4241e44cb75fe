let x = 1;;
let f () = x;;
let x = 2;;
print_int (f ()); print_int x;;
let x = 10 and y = x in print_int (x + y);;
print_int ((let x = 5 in x) + x);;
let f n = if n = 0 then 0 else f () in print_int (f 7);;
