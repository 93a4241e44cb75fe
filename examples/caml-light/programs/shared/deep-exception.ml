exception Bottom of int;;
let rec descend n = if n = 5000 then raise (Bottom n) else 1 + descend (n + 1);;
print_int (try descend 0 with Bottom n -> - n);;
