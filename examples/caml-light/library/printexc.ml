(* An exception that nothing catches is reported anyway. *)
let f action argument = action argument;;
