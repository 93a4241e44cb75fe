let sort v =
  for i = 1 to vect_length v - 1 do
    let item = v.(i) and j = ref i in
    while !j > 0 && item < v.(!j - 1) do
      v.(!j) <- v.(!j - 1);
      j := !j - 1
    done;
    v.(!j) <- item
  done;;

let task () =
  let v = make_vect 500 1 and sum = ref 0 in
  for i = 1 to 499 do v.(i) <- v.(i - 1) * 75 mod 65537 done;
  sort v;
  for i = 0 to 499 do sum := (!sum * 31 + v.(i)) mod 65537 done;
  !sum;;
