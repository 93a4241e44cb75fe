type t = A;;
let old = A;;
type t = B;;
old = B;;
