type t = A | B;;
let c = C;;
