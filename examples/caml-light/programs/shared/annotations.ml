let add (a : int) (b : int) : int = a + b;;
let names : string list = ["a"];;
let apply (f : 'a -> 'b) (x : 'a) = (f x : 'b);;
let rec (count : int -> int) = fun n -> if n = 0 then 0 else 1 + count (n - 1);;
let narrowed (x : 'a) = x + 1;;
print_int (apply (add 1) 2); print_string (apply hd names); print_int (narrowed (count 4));;
