print_endline "dividing"; print_int (try 1 / 0 with Not_found -> 0);;
