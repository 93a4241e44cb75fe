primitive Division_by_zero minus minus_int succ pred + add_int - sub_int * mult_int / div_int quo mod
  land lor lxor lsl asr;;

let eq_int (a : int) b = a = b;;
let neq_int (a : int) b = a <> b;;
let lt_int (a : int) b = a < b;;
let le_int (a : int) b = a <= b;;
let gt_int (a : int) b = a > b;;
let ge_int (a : int) b = a >= b;;
let abs n = if n < 0 then - n else n;;

(* Integers are unbounded. These are the bounds of Caml Light on 64 bits. *)
let max_int = 4611686018427387903;;
let min_int = -4611686018427387904;;

let lnot n = -1 - n;;
let prefix lsr n count = (if n < 0 then n - 2 * min_int else n) asr count;;
let lshift_left n count = n lsl count;;
let lshift_right n count = n asr count;;

value string_of_int : int -> string;;
value format_int : string -> int -> string;;
value _of_decimal : string -> int;;

(* To plain decimal, this adds a plus sign, underscores, 0x, 0o and 0b. *)
let int_of_string s =
  let digit c = match c with
      `0`..`9` -> int_of_char c - 48 | `a`..`f` -> int_of_char c - 87 | `A`..`F` -> int_of_char c - 55 | _ -> 16 in
  let rec digits base i n =
    if i = string_length s then n
    else if s.[i] = `_` then digits base (i + 1) n
    else if digit s.[i] < base then digits base (i + 1) (n * base + digit s.[i])
    else failwith "int_of_string" in
  let at i = if i < string_length s then s.[i] else ` ` in
  let number base i = if digit (at i) < base then digits base i 0 else failwith "int_of_string" in
  let unsigned i = match at i, at (i + 1) with
      `0`, (`x` | `X`) -> number 16 (i + 2)
    | `0`, (`o` | `O`) -> number 8 (i + 2)
    | `0`, (`b` | `B`) -> number 2 (i + 2)
    | _ -> number 10 i in
  try _of_decimal s with Failure _ ->
    match at 0 with `-` -> - (unsigned 1) | `+` -> unsigned 1 | _ -> unsigned 0;;
