primitive fst snd;;
let split l = (map fst l, map snd l);;
let combine (xs, ys) = rev (_pairs_backwards "combine" xs ys);;
let map_combine f (xs, ys) = rev (_along "map_combine" (fun zs x y -> f (x, y) :: zs) [] xs ys);;
let do_list_combine f (xs, ys) = _along "do_list_combine" (fun () x y -> f (x, y); ()) () xs ys;;
