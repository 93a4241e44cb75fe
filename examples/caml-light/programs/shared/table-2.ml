let rec fib = function n ->
  if n < 2 then n else fib (n - 1) + fib (n - 2);;

let rec append zs ys =
  match zs with
  | [] -> ys
  | x :: xs -> x :: (append xs ys);;

let insertion_sort a =
  for i = 1 to vect_length a - 1 do
    let val_i = a.(i) in
    let j = ref i in
    while !j > 0 & val_i < a.(!j - 1) do
      a.(!j) <- a.(!j - 1);
      j := !j - 1
    done;
    a.(!j) <- val_i
  done;;

print_int (fib 12); print_newline ();;
do_list print_int (append [1; 2; 3] [4; 5]); print_newline ();;
let v = [|5; 2; 8; 1; 9; 3|];;
insertion_sort v;;
for i = 0 to vect_length v - 1 do print_int v.(i) done;;
