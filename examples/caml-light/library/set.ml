type 'a t = _Set of ('a, unit) map__t;;

let empty order = _Set (map__empty order);;
let is_empty (_Set (map___Map (_, tree))) = map___level tree = 0;;
let mem x (_Set m) = try map__find x m; true with Not_found -> false;;
let add x (_Set m) = _Set (map__add x () m);;
let remove x (_Set m) = _Set (map__remove x m);;
let elements (_Set m) = map fst (map___bindings m);;
let choose (_Set (map___Map (_, tree))) = fst (map___least tree);;
let iter f s = do_list f (elements s);;
let fold f s start = it_list (fun so_far x -> f x so_far) start (elements s);;
let union a b = fold add b a;;
let diff a b = fold remove b a;;
let inter a b = diff a (diff a b);;

let compare (_Set (map___Map (order, _)) as a) b =
  let rec along = fun
      [] [] -> 0 | [] _ -> -1 | _ [] -> 1
    | (x :: xs) (y :: ys) -> let side = order x y in if side = 0 then along xs ys else side in
  along (elements a) (elements b);;

let equal a b = compare a b = 0;;
