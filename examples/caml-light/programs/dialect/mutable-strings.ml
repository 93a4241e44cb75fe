let show s = print_string s; print_char ` `;;
let s = "abc";;
let alias = s and copy = s ^ "";;
set_nth_char alias 0 `x`; show s;;
let s = "abcde" in blit_string s 0 s 1 4; show s;;
let s = "abcd" in fill_string s 1 2 `-`; show s;;
let s = "1234" in replace_string s "XY" 1; show s;;
let s = create_string 2 in s.[0] <- `b`; s.[1] <- s.[0]; show s;;
(* A literal is made once. *)
let literal () = "aa";;
(literal ()).[0] <- `c`; show (literal ());;
show (match s with "abc" -> "old" | "xbc" -> "same" | _ -> "other");;
print_string (if copy = "abc" then "T" else "F"); print_string (if s < copy then "T" else "F");;
