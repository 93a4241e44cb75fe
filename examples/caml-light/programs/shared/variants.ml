type shape = Dot | Circle of int | Rectangle of int * int;;
let area = function Dot -> 0 | Circle r -> 3 * r * r | Rectangle (w, h) -> w * h;;
let is_angular = function Rectangle _ -> true | Dot | Circle _ -> false;;
do_list (fun s -> print_int (area s); if is_angular s then print_char '!')
  [Dot; Circle 2; Rectangle (3, 5)];;
type ('a, 'b) either = Left of 'a | Right of 'b;;
let either f g = function Left a -> f a | Right b -> g b;;
do_list (either print_int print_string) [Left 1; Right "r"];;
