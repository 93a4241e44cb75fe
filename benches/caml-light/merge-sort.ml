let rec split = function
  | a :: b :: rest -> let (l, r) = split rest in (a :: l, b :: r)
  | short -> (short, []);;

let rec merge xs ys = match xs, ys with
  | [], _ -> ys
  | _, [] -> xs
  | x :: xs', y :: ys' -> if x <= y then x :: merge xs' ys else y :: merge xs ys';;

let rec sort = function
  | ([] | [_]) as short -> short
  | l -> let (a, b) = split l in merge (sort a) (sort b);;

let rec numbers n seed = if n = 0 then [] else seed :: numbers (n - 1) (seed * 75 mod 65537);;

let rec digest sum = function [] -> sum | x :: rest -> digest ((sum * 31 + x) mod 65537) rest;;

let task () = digest 0 (sort (numbers 5000 1));;
