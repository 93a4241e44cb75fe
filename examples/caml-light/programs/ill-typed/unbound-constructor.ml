let f = function Som x -> x | None -> 0;;
