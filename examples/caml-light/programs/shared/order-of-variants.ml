type size = Small | Medium | Large;;
let show b = print_string (if b then "T" else "F");;
show (Small < Medium); show (Large < Medium); show (max Small Large = Large); show (None < Some 0);;
