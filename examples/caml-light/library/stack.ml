type 'a t = {mutable stack__items : 'a list};;
exception Empty;;

let new () = {stack__items = []};;
let push x s = s.stack__items <- x :: s.stack__items;;
let pop s = match s.stack__items with [] -> raise Empty | x :: rest -> s.stack__items <- rest; x;;
let clear s = s.stack__items <- [];;
let length s = list_length s.stack__items;;
let iter f s = do_list f s.stack__items;;
