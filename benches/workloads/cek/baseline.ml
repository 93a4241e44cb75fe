type prim = Add | Sub | Less

type exp =
  | Num of int | Var of int | Lam of exp | Rec of exp | App of exp * exp
  | If of exp * exp * exp | Prim of prim * exp * exp | Callcc of exp

type value = Int of int | Closure of exp * value list | Recursive of exp * value list | Jump of kont

and kont =
  | Halt
  | Argument of exp * value list * kont
  | Call of value * kont
  | Branch of exp * exp * value list * kont
  | Right of prim * exp * value list * kont
  | Operate of prim * int * kont

let rec fetch env i =
  match env with
  | v :: env -> if i = 0 then v else fetch env (i - 1)
  | [] -> failwith "unbound"

let operate p a (b : int) =
  match p with Add -> a + b | Sub -> a - b | Less -> if a < b then 1 else 0

let rec eval e env k =
  match e with
  | Num n -> resume k (Int n)
  | Var i -> resume k (fetch env i)
  | Lam body -> resume k (Closure (body, env))
  | Rec body -> resume k (Recursive (body, env))
  | App (f, a) -> eval f env (Argument (a, env, k))
  | If (c, yes, no) -> eval c env (Branch (yes, no, env, k))
  | Prim (p, l, r) -> eval l env (Right (p, r, env, k))
  | Callcc body -> eval body (Jump k :: env) k

and resume k v =
  match k, v with
  | Halt, v -> v
  | Argument (a, env, k), f -> eval a env (Call (f, k))
  | Call (Closure (body, env), k), v -> eval body (v :: env) k
  | Call ((Recursive (body, env) as f), k), v -> eval body (v :: f :: env) k
  | Call (Jump k, _), v -> resume k v
  | Branch (yes, no, env, k), Int c -> eval (if c = 0 then no else yes) env k
  | Right (p, r, env, k), Int a -> eval r env (Operate (p, a, k))
  | Operate (p, a, k), Int b -> resume k (Int (operate p a b))
  | _ -> failwith "stuck"

let again by = App (Var 1, Prim (Sub, Var 0, Num by))
let fib = Rec (If (Prim (Less, Var 0, Num 2), Var 0, Prim (Add, again 1, again 2)))
let leave = Callcc (Prim (Add, Num 7, App (Var 0, App (Lam (Var 0), Var 1))))
let sum = Rec (If (Var 0, Prim (Add, leave, again 1), Num 0))

let () =
  let n = int_of_string Sys.argv.(1) in
  match eval (Prim (Add, App (fib, Num n), App (sum, Num 10000))) [] Halt with
  | Int n -> Printf.printf "%d\n" n
  | _ -> failwith "stuck"
