for i = 1 to 3 do print_int i done;;
for i = 3 downto 1 do print_int i done;;
for i = 1 to 0 do print_string "never" done;;
let limit = ref 3 in for i = 1 to !limit do limit := 10; print_int i done;;
let n = ref 6 in
while !n <> 1 do n := if !n mod 2 = 0 then !n / 2 else 3 * !n + 1; print_char ' '; print_int !n done;;
(try for i = 1 to 1000000000 do if i > 2 then raise Exit; print_int i done with Exit -> ());;
