let merge in_order xs ys =
  let rec onto merged xs ys = match xs, ys with
      [], rest | rest, [] -> rev_append merged rest
    | x :: xs', y :: ys' -> if in_order x y then onto (x :: merged) xs' ys else onto (y :: merged) xs ys' in
  onto [] xs ys;;

let sort in_order l =
  let rec in_pairs merged = function
      a :: b :: runs -> in_pairs (merge in_order a b :: merged) runs
    | runs -> rev_append merged runs in
  let rec all = function [] -> [] | [run] -> run | runs -> all (in_pairs [] runs) in
  all (map (fun x -> [x]) l);;
