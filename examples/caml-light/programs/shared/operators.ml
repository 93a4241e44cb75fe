let (|>) x f = f x;;
let (+++) (a, b) (c, d) = (a + c, b + d);;
let (@@@) f x = f x;;
(1, 2) +++ (3, 4) +++ (5, 6) |> snd |> print_int;;
print_int @@@ succ @@@ it_list (+) 0 [1; 2; 3];;
let (+) a b = a ^ b in print_string ("a" + "b");;
