let distance a b = if a > b then a -. b else b -. a;;
let rec fixpoint f x = let y = f x in if distance x y < 1e-9 then y else fixpoint f y;;
let root a = fixpoint (fun x -> (x +. a /. x) /. 2.) 1.;;
print_float (root 2.); print_newline (); print_float (root 144.);;
