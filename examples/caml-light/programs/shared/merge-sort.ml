let rec split = function
  | a :: b :: rest -> let (l, r) = split rest in (a :: l, b :: r)
  | short -> (short, []);;
let rec merge xs ys = match xs, ys with
  | [], l -> l
  | l, [] -> l
  | x :: xs', y :: ys' -> if x <= y then x :: merge xs' ys else y :: merge xs ys';;
let rec sort = function
  | ([] | [_]) as l -> l
  | l -> let (a, b) = split l in merge (sort a) (sort b);;
do_list print_int (sort [3; 1; 4; 1; 5; 9; 2; 6]);;
do_list print_string (sort ["pear"; "apple"; "fig"]);;
