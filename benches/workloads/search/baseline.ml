let rec solutions states is_goal moves found =
  match states with
  | [] -> found
  | s :: ss when is_goal s -> solutions ss is_goal moves (s :: found)
  | s :: ss -> solutions ss is_goal moves (solutions (moves s) is_goal moves found)

let rec filter keep = function
  | [] -> []
  | x :: xs -> if keep x then x :: filter keep xs else filter keep xs

let rec deal xs l r = match xs with [] -> (l, r) | x :: xs -> deal xs (x :: r) l

let rec merge less xs ys =
  match xs, ys with
  | [], rest | rest, [] -> rest
  | x :: xs', y :: ys' -> if less y x then y :: merge less xs ys' else x :: merge less xs' ys

let rec sort less = function
  | ([] | [ _ ]) as xs -> xs
  | xs ->
      let l, r = deal xs [] [] in
      merge less (sort less l) (sort less r)

type board = { queens : int list; free : int list }

let rec clear queens column distance =
  match queens with
  | [] -> true
  | q :: qs -> abs (q - column) <> distance && clear qs column (distance + 1)

let moves { queens; free } =
  let place c = { queens = c :: queens; free = filter (fun other -> other <> c) free } in
  List.map place (filter (fun column -> clear queens column 1) free)

let () =
  let start = { queens = []; free = List.init (int_of_string Sys.argv.(1)) succ } in
  let boards = solutions [ start ] (fun b -> b.free == []) moves [] in
  let columns = sort (fun (a : int) b -> a < b) (List.map (fun b -> List.hd b.queens) boards) in
  let _, sum = List.fold_left (fun (i, sum) n -> (i + 1, sum + (i * n))) (1, 0) columns in
  Printf.printf "%d %d\n" (List.length boards) sum
