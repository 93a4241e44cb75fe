let show n = print_int n; print_char ` `;;
let t = hashtbl__new 1;;
for i = 0 to 500 do hashtbl__add t (string_of_int i, [|i|]) (i * i) done;;
show (hashtbl__find t ("500", [|500|]));;
let one = ("1", [|1|]);;
hashtbl__add t one 2; do_list show (hashtbl__find_all t one);;
hashtbl__remove t one; show (hashtbl__find t one); hashtbl__remove t one;;
try show (hashtbl__find t one) with Not_found -> print_string "absent ";;
show (map__find "a" (map__add "a" 7 (map__add "a" 6 (map__empty compare_strings))));;
(* A set agrees with a list, whatever is added and removed. *)
let s = ref (set__empty compare) and l = ref [] and agrees = ref true;;
random__init 5;;
for i = 1 to 300 do
  let n = random__int 40 in
  if random__float 1.0 < 0.6 then (s := set__add n !s; l := union [n] !l) else (s := set__remove n !s; l := except n !l);
  if i mod 20 = 0 & set__elements !s <> sort__sort (prefix <) !l then agrees := false
done;;
print_string (if !agrees & list_length !l > 10 then "T " else "F ");;
let set l = list_it set__add l (set__empty compare);;
set__iter show (set__union (set__inter (set [1; 2]) (set [1; 3])) (set__diff (set [2; 3; 4]) (set [2])));;
print_string (if set__equal (set [1; 2]) (set [2; 1]) then "T" else "F");;
