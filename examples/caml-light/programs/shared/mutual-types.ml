type 'a tree = Tree of 'a * 'a forest
and 'a forest = Nil | Cons of 'a tree * 'a forest;;
let rec size (Tree (_, children)) = 1 + sizes children
and sizes = function Nil -> 0 | Cons (t, rest) -> size t + sizes rest;;
print_int (size (Tree ("a", Cons (Tree ("b", Nil), Cons (Tree ("c", Nil), Nil)))));;
