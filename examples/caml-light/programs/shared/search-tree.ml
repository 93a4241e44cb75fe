type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree;;
let rec insert tree x = match tree with
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) when x < y -> Node (insert l x, y, r)
  | Node (l, y, r) when x > y -> Node (l, y, insert r x)
  | _ -> tree;;
let rec elements = function Leaf -> [] | Node (l, x, r) -> elements l @ x :: elements r;;
do_list print_int (elements (it_list insert Leaf [4; 2; 7; 2; 1; 9]));;
do_list print_char (elements (it_list insert Leaf ['c'; 'a'; 'b']));;
