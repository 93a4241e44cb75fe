exception E;;
let old () = raise E;;
exception E;;
print_string (try old () with E -> "new" | _ -> "old");;
