type prim = Add | Sub | Mul | Less

type exp =
  | Num of int | Var of string | Prim of prim * exp * exp | If of exp * exp * exp
  | Let of string * exp * exp | Fun of string * exp
  | Letrec of string * string * exp * exp | App of exp * exp

type instr =
  | Const of int | Access of int | Op of prim | Branch of instr list * instr list
  | Bind | Unbind | Close of instr list | CloseRec of instr list | Apply | TailApply | Return

type value = Int of int | Closure of instr list * value list | Recursive of instr list * value list

type frame = Frame of instr list * value list

let rec position x = function
  | y :: names -> if String.equal x y then 0 else position x names + 1
  | [] -> failwith "unbound"

let unbind = function [ Return ] as next -> next | next -> Unbind :: next
let apply = function [ Return ] -> [ TailApply ] | next -> Apply :: next

let rec compile e names next =
  match e with
  | Num n -> Const n :: next
  | Var x -> Access (position x names) :: next
  | Prim (p, a, b) -> compile a names (compile b names (Op p :: next))
  | If (c, yes, no) -> compile c names [ Branch (compile yes names next, compile no names next) ]
  | Let (x, e, body) -> compile e names (Bind :: compile body (x :: names) (unbind next))
  | Fun (x, body) -> Close (compile body (x :: names) [ Return ]) :: next
  | Letrec (f, x, e, body) ->
      CloseRec (compile e (x :: f :: names) [ Return ])
      :: Bind :: compile body (f :: names) (unbind next)
  | App (f, a) -> compile f names (compile a names (apply next))

let rec fetch env i =
  match env with
  | v :: env -> if i = 0 then v else fetch env (i - 1)
  | [] -> failwith "unbound"

let operate p a (b : int) =
  match p with Add -> a + b | Sub -> a - b | Mul -> a * b | Less -> if a < b then 1 else 0

let rec run code stack env dump =
  match code, stack with
  | [], [ v ] -> v
  | Const n :: code, _ -> run code (Int n :: stack) env dump
  | Access i :: code, _ -> run code (fetch env i :: stack) env dump
  | Op p :: code, Int b :: Int a :: stack -> run code (Int (operate p a b) :: stack) env dump
  | Branch (yes, no) :: _, Int n :: stack -> run (if n = 0 then no else yes) stack env dump
  | Bind :: code, v :: stack -> run code stack (v :: env) dump
  | Unbind :: code, _ -> run code stack (List.tl env) dump
  | Close body :: code, _ -> run code (Closure (body, env) :: stack) env dump
  | CloseRec body :: code, _ -> run code (Recursive (body, env) :: stack) env dump
  | Apply :: code, v :: f :: stack -> enter f v stack (Frame (code, env) :: dump)
  | TailApply :: _, v :: f :: stack -> enter f v stack dump
  | Return :: _, _ -> (
      match dump with
      | Frame (code, env) :: dump -> run code stack env dump
      | [] -> failwith "stuck")
  | _ -> failwith "stuck"

and enter f v stack dump =
  match f with
  | Closure (code, env) -> run code stack (v :: env) dump
  | Recursive (code, env) -> run code stack (v :: f :: env) dump
  | Int _ -> failwith "stuck"

let minus x n = Prim (Sub, Var x, Num n)
let tak x y z = App (App (App (Var "tak", x), y), z)

let program n =
  Letrec ("fib", "n",
    If (Prim (Less, Var "n", Num 2), Var "n",
      Prim (Add, App (Var "fib", minus "n" 1), App (Var "fib", minus "n" 2))),
  Letrec ("tak", "x", Fun ("y", Fun ("z",
    If (Prim (Less, Var "y", Var "x"),
      tak (tak (minus "x" 1) (Var "y") (Var "z"))
          (tak (minus "y" 1) (Var "z") (Var "x"))
          (tak (minus "z" 1) (Var "x") (Var "y")),
      Var "z"))),
  Let ("sum", Fun ("f",
    Letrec ("loop", "i", Fun ("total",
      If (Var "i",
        Let ("next", Prim (Add, Var "total", App (Var "f", Var "i")),
          App (App (Var "loop", minus "i" 1), Var "next")),
        Var "total")),
      App (App (Var "loop", Num (n * 10000)), Num 0))),
  Prim (Add, App (Var "fib", Num n),
    Prim (Add, tak (Num (n - 6)) (Num 16) (Num 8),
      App (Var "sum", Fun ("k", Prim (Mul, Var "k", Var "k"))))))))

let () =
  match run (compile (program (int_of_string Sys.argv.(1))) [] []) [] [] [] with
  | Int n -> Printf.printf "%d\n" n
  | _ -> failwith "stuck"
