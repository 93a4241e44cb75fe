(* What OCaml needs before a Caml Light program. *)
let vect_length = Array.length and make_vect = Array.make
let vect_item = Array.get and vect_assign = Array.set
let string_length = String.length and sub_string = String.sub
let make_string = String.make and nth_char = String.get
let list_length = List.length and hd = List.hd and tl = List.tl and rev = List.rev
let map = List.map and do_list = List.iter and mem = List.mem and assoc = List.assoc
let it_list = List.fold_left and list_it = List.fold_right;;
let string_of_float x =
  let s = Printf.sprintf "%.12g" x in
  if String.contains s '.' || String.contains s 'e' then s else s ^ ".0"
let print_float x = print_string (string_of_float x);;
