let number = function 0 -> "zero" | -1 -> "minus" | 1 | 2 | 3 -> "few" | _ -> "many";;
let word = function "yes" -> 1 | "" -> 0 | _ -> -1;;
let half = function 0.5 -> true | _ -> false;;
do_list (fun n -> print_string (number n)) [0; -1; 2; 9];;
do_list (fun s -> print_int (word s)) ["yes"; ""; "no"];;
(match half 0.5, () with true, () -> print_string "half" | false, _ -> ());;
