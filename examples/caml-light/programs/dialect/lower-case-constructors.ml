type 'a tree = leaf | node of 'a tree * 'a * 'a tree;;
exception empty and found of int;;
let rec least = function leaf -> raise empty | node (leaf, x, _) -> x | node (l, _, _) -> least l;;
print_int (least (node (node (leaf, 1, leaf), 2, leaf)));;
print_int (try (try least leaf with empty -> raise (found 2)) with found n -> n);;
