type account = {owner : string; mutable balance : int};;
let a = {owner = "Ann"; balance = 10};;
let alias = a;;
let deposit account n = account.balance <- account.balance + n;;
let {balance = before} = a;;
deposit alias 5; print_string a.owner; print_int a.balance; print_int before;;
let fresh () = {owner = "Bo"; balance = 0};;
deposit (fresh ()) 1; print_int (fresh ()).balance;;
