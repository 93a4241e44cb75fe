type 'a stream = More of 'a * (unit -> 'a stream);;
let rec from n = More (n, fun () -> from (n + 1));;
let rec filter p (More (x, rest)) =
  if p x then More (x, fun () -> filter p (rest ())) else filter p (rest ());;
let rec sieve (More (p, rest)) = More (p, fun () -> sieve (filter (fun n -> n mod p <> 0) (rest ())));;
let rec take n (More (x, rest)) = if n = 0 then [] else x :: take (n - 1) (rest ());;
do_list (fun p -> print_int p; print_char ' ') (take 8 (sieve (from 2)));;
