(* The parser builds a format from its literal. It is given what to do with the whole text, and
   the text so far. *)
type ('a, 'b, 'c) format = _Format of (string -> 'c) -> string -> 'a;;

let _end = _Format (fun finish text -> finish text);;
let _text more (_Format rest) = _Format (fun finish text -> rest finish (text ^ more));;
let _field show (_Format rest) = _Format (fun finish text x -> rest finish (text ^ show x));;

value _padded : string -> string -> string;;
let _int spec rest = _field (format_int spec) rest;;
let _float spec rest = _field (format_float spec) rest;;
let _string spec rest = _field (_padded spec) rest;;
let _char spec rest = _field (fun c -> _padded spec (string_of_char c)) rest;;
let _bool spec rest = _field (fun b -> _padded spec (string_of_bool b)) rest;;

let fprintf channel (_Format run : ('a, out_channel, unit) format) = run (output_string channel) "";;
let sprintf (_Format run : ('a, unit, string) format) = run (fun text -> text) "";;
let printf format = fprintf std_out format;;
let eprintf format = fprintf std_err format;;
let fprint = output_string;;
let print = print_string;;
let eprint = prerr_string;;
