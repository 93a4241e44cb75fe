let f x = x;;
let g y = x;;
