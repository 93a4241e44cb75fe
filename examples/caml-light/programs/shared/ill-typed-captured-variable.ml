let f x = let g () = x in (g () + 1, g () ^ "");;
