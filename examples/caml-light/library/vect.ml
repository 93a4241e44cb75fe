primitive vect_length vect_item vect_assign make_vect vect_of_list;;

let init_vect n f =
  if n < 0 then invalid_arg "init_vect" else if n = 0 then [||] else begin
    let v = make_vect n (f 0) in
    for i = 1 to n - 1 do v.(i) <- f i done;
    v
  end;;

let list_of_vect v =
  let rec before i rest = if i < 0 then rest else before (i - 1) (v.(i) :: rest) in
  before (vect_length v - 1) [];;

let make_matrix rows columns x =
  if rows < 0 || columns < 0 then invalid_arg "make_matrix" else init_vect rows (fun _ -> make_vect columns x);;

let map_vect f v = init_vect (vect_length v) (fun i -> f v.(i));;
let map_vect_list f v = map f (list_of_vect v);;
let do_vect f v = for i = 0 to vect_length v - 1 do f v.(i) done;;
let copy_vect v = vect_of_list (list_of_vect v);;
let concat_vect a b = vect_of_list (list_of_vect a @ list_of_vect b);;

let _require_part caller v from length =
  if from < 0 || length < 0 || from + length > vect_length v then invalid_arg caller;;

let sub_vect v from length =
  _require_part "sub_vect" v from length;
  init_vect length (fun i -> v.(from + i));;

let fill_vect v from length x =
  _require_part "fill_vect" v from length;
  for i = from to from + length - 1 do v.(i) <- x done;;

let blit_vect source from target onto length =
  _require_part "blit_vect" source from length;
  _require_part "blit_vect" target onto length;
  if onto <= from then for i = 0 to length - 1 do target.(onto + i) <- source.(from + i) done
  else for i = length - 1 downto 0 do target.(onto + i) <- source.(from + i) done;;
