let f = function n when n + 1 -> 0 | _ -> 1;;
