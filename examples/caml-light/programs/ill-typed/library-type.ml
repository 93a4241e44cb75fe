let table : (string, int vect * (char -> unit)) hashtbl__t = queue__new ();;
