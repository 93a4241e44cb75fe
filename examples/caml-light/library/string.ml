value string_length : string -> int;;
value nth_char : string -> int -> char;;
value set_nth_char : string -> int -> char -> unit;;
value prefix ^ : string -> string -> string;;
value concat : string list -> string;;
value sub_string : string -> int -> int -> string;;
value create_string : int -> string;;
value make_string : int -> char -> string;;
value fill_string : string -> int -> int -> char -> unit;;
value blit_string : string -> int -> string -> int -> int -> unit;;
value replace_string : string -> string -> int -> unit;;
value compare_strings : string -> string -> int;;
value string_for_read : string -> string;;

let eq_string (a : string) b = a = b;;
let neq_string (a : string) b = a <> b;;
let lt_string (a : string) b = a < b;;
let le_string (a : string) b = a <= b;;
let gt_string (a : string) b = a > b;;
let ge_string (a : string) b = a >= b;;

let rec _search s c by i =
  if i < 0 || i >= string_length s then raise Not_found else if s.[i] = c then i else _search s c by (i + by);;

let _search_from caller by s i c = if i < 0 || i >= string_length s then invalid_arg caller else _search s c by i;;
let index_char s c = _search s c 1 0;;
let rindex_char s c = _search s c (-1) (string_length s - 1);;
let index_char_from = _search_from "index_char_from" 1;;
let rindex_char_from = _search_from "rindex_char_from" (-1);;
