type point = {x : int};;
let p = {x = 1};;
p.x <- 2;;
