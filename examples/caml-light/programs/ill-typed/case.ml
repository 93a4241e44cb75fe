type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree;;
let rec size = function
    Leaf -> 0
  | (left, _, right) -> size left + 1 + size right;;
