(* An Andersson tree: a left child is a level lower, and so is a right grandchild. *)
type ('a, 'b) _tree = _Leaf | _Node of int * ('a, 'b) _tree * ('a * 'b) * ('a, 'b) _tree;;
type ('a, 'b) t = _Map of ('a -> 'a -> int) * ('a, 'b) _tree;;

let _level = function _Leaf -> 0 | _Node (n, _, _, _) -> n;;

let _skew = function
    _Node (n, _Node (m, a, x, b), y, c) when n = m -> _Node (n, a, x, _Node (n, b, y, c))
  | tree -> tree;;

let _split = function
    _Node (n, a, x, _Node (_, b, y, c)) when _level c = n -> _Node (n + 1, _Node (n, a, x, b), y, c)
  | tree -> tree;;

let _on_right f = function _Leaf -> _Leaf | _Node (n, a, x, b) -> _Node (n, a, x, f b);;

(* A node, one of whose children may have sunk. *)
let _mended n a x b =
  let n = min n (1 + min (_level a) (_level b)) in
  let b = match b with _Node (m, c, y, d) when m > n -> _Node (n, c, y, d) | _ -> b in
  _on_right _split (_split (_on_right (fun b -> _on_right _skew (_skew b)) (_skew (_Node (n, a, x, b)))));;

let rec _least = function _Leaf -> raise Not_found | _Node (_, _Leaf, x, _) -> x | _Node (_, a, _, _) -> _least a;;

let empty order = _Map (order, _Leaf);;

let add key data (_Map (order, tree)) =
  let rec into = function
      _Leaf -> _Node (1, _Leaf, (key, data), _Leaf)
    | _Node (n, a, x, b) ->
        let side = order key (fst x) in
        if side = 0 then _Node (n, a, (key, data), b)
        else _split (_skew (if side < 0 then _Node (n, into a, x, b) else _Node (n, a, x, into b))) in
  _Map (order, into tree);;

let find key (_Map (order, tree)) =
  let rec within = function
      _Leaf -> raise Not_found
    | _Node (_, a, (k, data), b) ->
        let side = order key k in if side = 0 then data else within (if side < 0 then a else b) in
  within tree;;

let remove key (_Map (order, tree)) =
  let rec without key = function
      _Leaf -> _Leaf
    | _Node (n, a, x, b) ->
        let side = order key (fst x) in
        if side < 0 then _mended n (without key a) x b
        else if side > 0 then _mended n a x (without key b)
        else if _level b = 0 then a
        else let next = _least b in _mended n a next (without (fst next) b) in
  _Map (order, without key tree);;

let _bindings (_Map (_, tree)) =
  let rec onto rest = function _Leaf -> rest | _Node (_, a, x, b) -> onto (x :: onto rest b) a in
  onto [] tree;;

let iter f m = do_list (fun (key, data) -> f key data) (_bindings m);;
