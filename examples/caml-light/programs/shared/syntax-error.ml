print_string "never";;
let x = (1 + ;;
