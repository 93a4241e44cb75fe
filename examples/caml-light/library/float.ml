primitive int_of_float float_of_int minus_float +. add_float -. sub_float *. mult_float /. div_float
  ** **. power =. <>. <. <=. >. >=. acos asin atan atan2 cos cosh exp log log10 sin sinh sqrt tan tanh
  ceil floor abs_float mod_float;;

let eq_float a b = a =. b;;
let neq_float a b = a <>. b;;
let lt_float a b = a <. b;;
let le_float a b = a <=. b;;
let gt_float a b = a >. b;;
let ge_float a b = a >=. b;;

value frexp : float -> float * int;;
value ldexp : float -> int -> float;;
value modf : float -> float * float;;
value format_float : string -> float -> string;;
value string_of_float : float -> string;;
value float_of_string : string -> float;;

(* Those of int hide these, until a program opens float. *)
let minus = minus_float;;
let prefix + = add_float;;
let prefix - = sub_float;;
let prefix * = mult_float;;
let prefix / = div_float;;
