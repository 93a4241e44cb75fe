primitive @ rev;;
let hd = function [] -> failwith "hd" | x :: _ -> x;;
let tl = function [] -> failwith "tl" | _ :: rest -> rest;;

let list_length l =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 l;;

let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest;;
let rec do_list f = function [] -> () | x :: rest -> f x; do_list f rest;;
let rec it_list f a = function [] -> a | x :: rest -> it_list f (f a x) rest;;
let rec list_it f l b = match l with [] -> b | x :: rest -> f x (list_it f rest b);;
let rec flat_map f = function [] -> [] | x :: rest -> let ys = f x in ys @ flat_map f rest;;

(* Goes along two lists, and blames the caller where only one of them ends. *)
let rec _along caller f so_far xs ys = match xs, ys with
    [], [] -> so_far
  | x :: xs, y :: ys -> _along caller f (f so_far x y) xs ys
  | _ -> invalid_arg caller;;

let _pairs_backwards caller xs ys = _along caller (fun pairs x y -> (x, y) :: pairs) [] xs ys;;
let map2 f xs ys = rev (_along "map2" (fun zs x y -> f x y :: zs) [] xs ys);;
let do_list2 f xs ys = _along "do_list2" (fun () x y -> f x y; ()) () xs ys;;
let it_list2 f start xs ys = _along "it_list2" f start xs ys;;
let list_it2 f xs ys start = it_list (fun z (x, y) -> f x y z) start (_pairs_backwards "list_it2" xs ys);;

let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest;;
let rec exists p = function [] -> false | x :: rest -> p x || exists p rest;;
let rec find p = function [] -> raise Not_found | x :: rest -> if p x then x else find p rest;;

let partition p l =
  let (yes, no) = it_list (fun (yes, no) x -> if p x then (x :: yes, no) else (yes, x :: no)) ([], []) l in
  (rev yes, rev no);;

let rec find_all p = function [] -> [] | x :: rest -> if p x then x :: find_all p rest else find_all p rest;;
let rec mem x = function [] -> false | y :: rest -> x = y || mem x rest;;
let rec memq x = function [] -> false | y :: rest -> x == y || memq x rest;;
let rec except x = function [] -> [] | y :: rest -> if x = y then rest else y :: except x rest;;
let rec exceptq x = function [] -> [] | y :: rest -> if x == y then rest else y :: exceptq x rest;;
let subtract a b = find_all (fun x -> not (mem x b)) a;;
let union a b = subtract a b @ b;;
let intersect a b = find_all (fun x -> mem x b) a;;

let index x l =
  let rec from n = function [] -> raise Not_found | y :: rest -> if x = y then n else from (n + 1) rest in
  from 0 l;;

let rec assoc key = function [] -> raise Not_found | (k, v) :: rest -> if key = k then v else assoc key rest;;
let rec assq key = function [] -> raise Not_found | (k, v) :: rest -> if key == k then v else assq key rest;;
let mem_assoc key l = exists (fun (k, _) -> key = k) l;;
