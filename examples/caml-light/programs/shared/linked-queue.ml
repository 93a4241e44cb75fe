type 'a cell = {head : 'a; mutable tail : 'a cell option}
and 'a queue = {mutable first : 'a cell option; mutable last : 'a cell option};;
let add q x =
  let cell = Some {head = x; tail = None} in
  (match q.last with None -> q.first <- cell | Some last -> last.tail <- cell);
  q.last <- cell;;
let rec visit f = function None -> () | Some cell -> f cell.head; visit f cell.tail;;
let q = {first = None; last = None};;
do_list (add q) [1; 2; 3]; visit print_int q.first;;
