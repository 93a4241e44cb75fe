type point = {x : int; y : int};;
type 'a named = {name : string; item : 'a};;
let p = {y = 2; x = 1};;
let norm {x = a; y = b} = a * a + b * b;;
let on_axis = function {x = 0} | {y = 0} -> true | _ -> false;;
let item_of r = r.item;;
print_int p.x; print_int (norm p); print_string (string_of_bool (on_axis {x = 3; y = 0}));;
print_int (item_of {name = "p"; item = p}).y; print_string (item_of {name = ""; item = "s"});;
print_string (string_of_bool (p = {x = 1; y = 2}));;
