let rec length = function [] -> 0 | _ :: rest -> 1 + length rest;;
let rec zip xs ys = match xs, ys with x :: xs, y :: ys -> (x, y) :: zip xs ys | _ -> [];;
print_int (length [1; 2] + length ["a"] + length (zip [1; 2; 3] ['a'; 'b']));;
do_list (fun (s, b) -> if b then print_string s) (zip ["x"; "y"] [false; true]);;
