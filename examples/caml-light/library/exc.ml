primitive raise Failure Invalid_argument;;
exception Not_found;;
exception Exit;;
exception Out_of_memory;;
let failwith message = raise (Failure message);;
let invalid_arg message = raise (Invalid_argument message);;
