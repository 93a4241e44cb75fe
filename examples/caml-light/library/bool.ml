primitive not;;

(* As functions, these have both operands computed. *)
let prefix & a b = a & b;;
let prefix && a b = a & b;;
let prefix or a b = a or b;;
let prefix || a b = a or b;;

let string_of_bool b = if b then "true" else "false";;
let bool_of_string = function "true" -> true | "false" -> false | _ -> invalid_arg "bool_of_string";;
