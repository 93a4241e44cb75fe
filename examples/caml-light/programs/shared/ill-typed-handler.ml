let n = try 1 with Not_found -> "none";;
