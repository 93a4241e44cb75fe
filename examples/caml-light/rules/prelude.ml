(* The part of the core library that is written in Caml Light. The rest is in primitives.rml. *)

type 'a option = None | Some of 'a;;
exception Not_found and Exit and End_of_file and Out_of_memory;;

let failwith message = raise (Failure message);;
let invalid_arg message = raise (Invalid_argument message);;

(* Numbers. Integers are unbounded; the bounds are those of OCaml on 64 bits. *)

let min a b = if a <= b then a else b;;
let max a b = if a >= b then a else b;;
let abs n = if n < 0 then - n else n;;
let max_int = 4611686018427387903 and min_int = -4611686018427387904;;
let lnot n = -1 - n;;
let prefix lsr n count = (if n < 0 then n - 2 * min_int else n) asr count;;
let infinity = 1. /. 0. and neg_infinity = -1. /. 0. and nan = 0. /. 0.;;

(* Lists *)

let hd = function [] -> failwith "hd" | x :: _ -> x;;
let tl = function [] -> failwith "tl" | _ :: rest -> rest;;

let list_length l =
  let rec count n = function [] -> n | _ :: rest -> count (n + 1) rest in
  count 0 l;;

let rec rev_append l onto = match l with [] -> onto | x :: rest -> rev_append rest (x :: onto);;
let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest;;
let rec do_list f = function [] -> () | x :: rest -> f x; do_list f rest;;
let rec it_list f a = function [] -> a | x :: rest -> it_list f (f a x) rest;;
let rec list_it f l b = match l with [] -> b | x :: rest -> f x (list_it f rest b);;
let rec flat_map f = function [] -> [] | x :: rest -> let ys = f x in ys @ flat_map f rest;;
let rec for_all p = function [] -> true | x :: rest -> p x && for_all p rest;;
let rec exists p = function [] -> false | x :: rest -> p x || exists p rest;;
let rec filter p = function [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest;;
let rec mem x = function [] -> false | y :: rest -> x = y || mem x rest;;
let rec memq x = function [] -> false | y :: rest -> x == y || memq x rest;;
let rec except x = function [] -> [] | y :: rest -> if x = y then rest else y :: except x rest;;
let rec exceptq x = function [] -> [] | y :: rest -> if x == y then rest else y :: exceptq x rest;;
let subtract a b = filter (fun x -> not (mem x b)) a;;
let union a b = subtract a b @ b;;
let intersect a b = filter (fun x -> mem x b) a;;

let index x l =
  let rec from n = function [] -> raise Not_found | y :: rest -> if x = y then n else from (n + 1) rest in
  from 0 l;;

let rec assoc key = function [] -> raise Not_found | (k, v) :: rest -> if key = k then v else assoc key rest;;
let rec assq key = function [] -> raise Not_found | (k, v) :: rest -> if key == k then v else assq key rest;;
let mem_assoc key l = exists (fun (k, _) -> key = k) l;;
let split l = (map fst l, map snd l);;

let rec combine = function
    ([], []) -> []
  | (x :: xs, y :: ys) -> (x, y) :: combine (xs, ys)
  | _ -> invalid_arg "combine";;

let map2 f a b = map (fun (x, y) -> f x y) (combine (a, b));;
let do_list2 f a b = do_list (fun (x, y) -> f x y) (combine (a, b));;
let it_list2 f start a b = it_list (fun so_far (x, y) -> f so_far x y) start (combine (a, b));;
let list_it2 f a b start = list_it (fun (x, y) so_far -> f x y so_far) (combine (a, b)) start;;

(* Vectors *)

let init_vect n f =
  if n < 0 then invalid_arg "init_vect" else if n = 0 then [||] else begin
    let v = make_vect n (f 0) in
    for i = 1 to n - 1 do v.(i) <- f i done;
    v
  end;;

let list_of_vect v =
  let rec before i rest = if i < 0 then rest else before (i - 1) (v.(i) :: rest) in
  before (vect_length v - 1) [];;

let make_matrix rows columns x = init_vect rows (fun _ -> make_vect columns x);;
let map_vect f v = init_vect (vect_length v) (fun i -> f v.(i));;
let map_vect_list f v = map f (list_of_vect v);;
let do_vect f v = for i = 0 to vect_length v - 1 do f v.(i) done;;
let copy_vect v = map_vect (fun x -> x) v;;
let concat_vect a b = vect_of_list (list_of_vect a @ list_of_vect b);;

let sub_vect v from length =
  if from < 0 || length < 0 || from + length > vect_length v then invalid_arg "sub_vect"
  else init_vect length (fun i -> v.(from + i));;

let fill_vect v from length x =
  if from < 0 || length < 0 || from + length > vect_length v then invalid_arg "fill_vect"
  else for i = from to from + length - 1 do v.(i) <- x done;;

let blit_vect source from target onto length =
  if from < 0 || onto < 0 || length < 0
     || from + length > vect_length source || onto + length > vect_length target
  then invalid_arg "blit_vect"
  else let part = sub_vect source from length in for i = 0 to length - 1 do target.(onto + i) <- part.(i) done;;

(* Strings *)

let string_of_bool b = if b then "true" else "false";;
let bool_of_string = function "true" -> true | "false" -> false | _ -> invalid_arg "bool_of_string";;
let string_of_char c = make_string 1 c;;
let concat strings = it_list (fun a b -> a ^ b) "" strings;;
let eq_string (a : string) b = a = b;;
let compare_strings (a : string) b = compare a b;;

(* The primitive reads plain decimal. This adds `+`, `_`, `0x`, `0o` and `0b`. *)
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
  try int_of_string s with Failure _ ->
    match at 0 with `-` -> - (unsigned 1) | `+` -> unsigned 1 | _ -> unsigned 0;;

let index_char s c =
  let rec from i = if i = string_length s then raise Not_found else if s.[i] = c then i else from (i + 1) in
  from 0;;
