let half = 0.5;;
let sum = 1 + half;;
