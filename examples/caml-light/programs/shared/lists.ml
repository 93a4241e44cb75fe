let show l = do_list print_int l; print_newline ();;
let l = [1; 2] @ 3 :: [4];;
show l; show (rev l); show (tl l); show (map (fun x -> x * x) l);;
print_int (hd l); print_int (list_length l); print_int (it_list (-) 0 l); print_int (list_it (-) l 0);;
print_string (string_of_bool (mem 3 l)); print_string (assoc 2 [1, "one"; 2, "two"]);;
print_string (try assoc 3 [1, "one"] with Not_found -> "none");;
print_int (try hd [] with Failure _ -> 0);;
