type t = Number of int;;
let n = Number "one";;
