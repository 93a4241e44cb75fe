let f = function 0 -> 0 | "one" -> 1;;
