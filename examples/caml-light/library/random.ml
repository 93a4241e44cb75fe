value init : int -> unit;;

(* The next 62 bits. *)
value _bits : unit -> int;;

let full_init seeds = init (hashtbl__hash (list_of_vect (seeds : int vect)));;
let int bound = if bound <= 0 then invalid_arg "random__int" else _bits () mod bound;;
let float bound = bound *. ldexp (float_of_int (_bits () asr 9)) (-53);;
