(* A few names of OCaml, and one of the toplevel, that the core library lacks. *)
primitive ignore float truncate;;
let quit () = exit 0;;
let filter = find_all;;
let rev_append l onto = it_list (fun onto x -> x :: onto) onto l;;
let infinity = 1. /. 0.;;
let neg_infinity = -1. /. 0.;;
let nan = 0. /. 0.;;
