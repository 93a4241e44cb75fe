(* In a bucket, the latest binding comes first. *)
type ('a, 'b) t = {mutable hashtbl__size : int; mutable hashtbl__buckets : ('a * 'b) list vect};;

value hash_param : int -> int -> 'a -> int;;
let hash key = hash_param 50 500 key;;

let new size =
  if size <= 0 then invalid_arg "hashtbl__new" else {hashtbl__size = 0; hashtbl__buckets = make_vect size []};;

let clear table =
  table.hashtbl__size <- 0;
  fill_vect table.hashtbl__buckets 0 (vect_length table.hashtbl__buckets) [];;

let _position table key = hash key mod vect_length table.hashtbl__buckets;;
let _bucket table key = table.hashtbl__buckets.(_position table key);;

let _push table ((key, _) as binding) =
  let i = _position table key in
  table.hashtbl__buckets.(i) <- binding :: table.hashtbl__buckets.(i);;

let add table key data =
  let old = table.hashtbl__buckets in
  if table.hashtbl__size > 2 * vect_length old then begin
    table.hashtbl__buckets <- make_vect (4 * vect_length old + 1) [];
    do_vect (fun bucket -> do_list (_push table) (rev bucket)) old
  end;
  table.hashtbl__size <- table.hashtbl__size + 1;
  _push table (key, data);;

let find table key = assoc key (_bucket table key);;
let find_all table key = map snd (list__find_all (fun (k, _) -> k = key) (_bucket table key));;

let remove table key =
  let rec without = function
      [] -> []
    | (k, _) :: rest when k = key -> table.hashtbl__size <- table.hashtbl__size - 1; rest
    | binding :: rest -> binding :: without rest in
  table.hashtbl__buckets.(_position table key) <- without (_bucket table key);;

let do_table f table = do_vect (do_list (fun (key, data) -> f key data)) table.hashtbl__buckets;;

let do_table_rev f table =
  do_vect (fun bucket -> do_list (fun (key, data) -> f key data) (rev bucket)) table.hashtbl__buckets;;
