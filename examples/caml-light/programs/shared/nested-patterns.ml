let rec dedupe = function
  | a :: (b :: _ as rest) -> if a = b then dedupe rest else a :: dedupe rest
  | ([] | [_]) as short -> short;;
do_list print_int (dedupe [1; 1; 2; 3; 3; 3; 1]);;
let (a, (b, c)), [d; e] = (1, (2, 3)), [4; 5];;
print_int (a + b + c + d + e);;
(match Some (Some (1, [2])) with Some (Some (x, [y])) -> print_int (x + y) | _ -> ());;
