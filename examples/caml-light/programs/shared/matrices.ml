let shared = make_vect 2 (make_vect 2 0);;
shared.(0).(1) <- 5;;
print_int shared.(1).(1);;
let m = [|[|1; 2|]; [|3; 4|]|] and square = [|[|0; 0|]; [|0; 0|]|];;
for i = 0 to 1 do for j = 0 to 1 do
  for k = 0 to 1 do square.(i).(j) <- square.(i).(j) + m.(i).(k) * m.(k).(j) done;
  print_string " "; print_int square.(i).(j)
done done;;
