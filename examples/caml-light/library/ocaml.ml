(* A few names of OCaml that Caml Light lacks. *)
primitive ignore float truncate;;
let filter = find_all;;
let rev_append l onto = it_list (fun onto x -> x :: onto) onto l;;
let infinity = 1. /. 0.;;
let neg_infinity = -1. /. 0.;;
let nan = 0. /. 0.;;
