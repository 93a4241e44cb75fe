type t = A;;
let a = A;;
type t = A;;
let same = (a = A) && (match a with (b : t) -> true);;
