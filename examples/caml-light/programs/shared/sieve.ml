let is_prime = make_vect 60 true;;
for n = 2 to 59 do
  if is_prime.(n) then begin
    print_int n; print_char ' ';
    let multiple = ref (n * n) in
    while !multiple < 60 do is_prime.(!multiple) <- false; multiple := !multiple + n done
  end
done;;
