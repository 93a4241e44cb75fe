type prim = Add | Mul | Mod | Less
type pat = Bind of string | Shape of string * pat list

type exp =
  | Num of int | Var of string | Make of string * exp list | Prim of prim * exp * exp
  | If of exp * exp * exp | Case of exp * (pat * exp) list | Call of string * exp list
  | Letrec of string * string list * exp * exp

type value = Int of int | Bool of bool | Data of string * value list | Function of string * string list * exp * env
and env = (string * value) list

let stuck () = failwith "stuck"

let rec lookup (env : env) x =
  match env with (y, v) :: env -> if String.equal x y then v else lookup env x | [] -> stuck ()

let rec matches p v env =
  match p, v with
  | Bind x, _ -> Some ((x, v) :: env)
  | Shape (c, ps), Data (d, vs) when String.equal c d -> match_all ps vs env
  | _ -> None

and match_all ps vs env =
  match ps, vs with
  | [], [] -> Some env
  | p :: ps, v :: vs -> ( match matches p v env with Some env -> match_all ps vs env | None -> None)
  | _ -> None

let rec bind xs vs env =
  match xs, vs with [], [] -> env | x :: xs, v :: vs -> bind xs vs ((x, v) :: env) | _ -> stuck ()

let rec eval env = function
  | Num n -> Int n
  | Var x -> lookup env x
  | Make (c, es) -> Data (c, eval_all env es)
  | Prim (p, l, r) -> (
      match p, eval env l, eval env r with
      | Add, Int a, Int b -> Int (a + b)
      | Mul, Int a, Int b -> Int (a * b)
      | Mod, Int a, Int b -> Int (a mod b)
      | Less, Int a, Int b -> Bool (a < b)
      | _ -> stuck ())
  | If (c, yes, no) -> ( match eval env c with Bool b -> eval env (if b then yes else no) | _ -> stuck ())
  | Case (e, arms) -> select env (eval env e) arms
  | Call (f, es) -> (
      match lookup env f with
      | Function (f, xs, body, closed) as self -> eval (bind xs (eval_all env es) ((f, self) :: closed)) body
      | _ -> stuck ())
  | Letrec (f, xs, body, e) -> eval ((f, Function (f, xs, body, env)) :: env) e

and eval_all env = function
  | [] -> []
  | e :: es ->
      let v = eval env e in
      v :: eval_all env es

and select env v = function
  | (p, e) :: arms -> ( match matches p v env with Some env -> eval env e | None -> select env v arms)
  | [] -> stuck ()

let program n =
  let nil = Make ("Nil", []) and cons h t = Make ("Cons", [ h; t ]) in
  let case empty other =
    Case (Var "elements", [ (Shape ("Nil", []), empty); (Shape ("Cons", [ Bind "head"; Bind "remainder" ]), other) ])
  in
  let next = Prim (Mod, Prim (Mul, Var "seed", Num 48271), Num 1000003) in
  let more = Call ("generate", [ Prim (Add, Var "count", Num (-1)); next ]) in
  let generate = If (Prim (Less, Var "count", Num 1), nil, cons (Var "seed") more) in
  let here = cons (Var "element") (Var "elements") in
  let later = cons (Var "head") (Call ("insert_sorted", [ Var "element"; Var "remainder" ])) in
  let insert = case here (If (Prim (Less, Var "head", Var "element"), later, here)) in
  let inserted = Call ("insert_sorted", [ Var "head"; Var "accumulator" ]) in
  let sort = case (Var "accumulator") (Call ("insertion_sort", [ Var "remainder"; inserted ])) in
  let mixed = Prim (Mod, Prim (Add, Prim (Mul, Var "accumulator", Num 31), Var "head"), Num 1000003) in
  let checksum = case (Var "accumulator") (Call ("checksum", [ Var "remainder"; mixed ])) in
  let sorted = Call ("insertion_sort", [ Call ("generate", [ Num n; Num 1 ]); nil ]) in
  Letrec ("generate", [ "count"; "seed" ], generate,
  Letrec ("insert_sorted", [ "element"; "elements" ], insert,
  Letrec ("insertion_sort", [ "elements"; "accumulator" ], sort,
  Letrec ("checksum", [ "elements"; "accumulator" ], checksum, Call ("checksum", [ sorted; Num 0 ])))))

let () =
  match eval [] (program (int_of_string Sys.argv.(1))) with
  | Int n -> Printf.printf "%d\n" n
  | _ -> stuck ()
