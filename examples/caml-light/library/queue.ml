(* The back is kept from last to first. *)
type 'a t = {mutable queue__front : 'a list; mutable queue__back : 'a list};;
exception Empty;;

let new () = {queue__front = []; queue__back = []};;
let add x q = q.queue__back <- x :: q.queue__back;;

let rec peek q = match q.queue__front, q.queue__back with
    x :: _, _ -> x
  | [], [] -> raise Empty
  | [], back -> q.queue__front <- rev back; q.queue__back <- []; peek q;;

let take q = let x = peek q in q.queue__front <- tl q.queue__front; x;;
let clear q = q.queue__front <- []; q.queue__back <- [];;
let length q = list_length q.queue__front + list_length q.queue__back;;
let iter f q = do_list f (q.queue__front @ rev q.queue__back);;
