type point = {x : int; y : int};;
let p = {x = 1};;
