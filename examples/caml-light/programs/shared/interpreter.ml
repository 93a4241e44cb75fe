type term = Num of int | Var of string | Add of term * term | Lam of string * term | App of term * term;;
type result = Int of int | Fun of (result -> result);;
exception Stuck of string;;
let rec eval env = function
  | Num n -> Int n
  | Var x -> (try assoc x env with Not_found -> raise (Stuck x))
  | Add (a, b) -> (match eval env a, eval env b with Int a, Int b -> Int (a + b) | _ -> raise (Stuck "+"))
  | Lam (x, body) -> Fun (fun v -> eval ((x, v) :: env) body)
  | App (f, a) -> (match eval env f with Fun f -> f (eval env a) | Int _ -> raise (Stuck "call"));;
let run t = try (match eval [] t with Int n -> string_of_int n | Fun _ -> "fun") with Stuck s -> s;;
let double = Lam ("x", Add (Var "x", Var "x"));;
do_list (fun t -> print_endline (run t)) [App (double, Num 21); double; Var "y"; App (Num 1, Num 2)];;
