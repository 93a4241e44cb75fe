type shape = Circle of flaot * int;;
