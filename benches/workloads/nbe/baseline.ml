type term = Var of int | Lam of term | App of term * term

type value = Closure of term * value list | Neutral of neutral
and neutral = Free of int | Stuck of neutral * value

let rec lookup env i =
  match env with
  | v :: env -> if i = 0 then v else lookup env (i - 1)
  | [] -> failwith "unbound"

let rec eval env = function
  | Var i -> lookup env i
  | Lam body -> Closure (body, env)
  | App (f, a) -> (
      let g = eval env f in
      let v = eval env a in
      match g with
      | Closure (body, env) -> eval (v :: env) body
      | Neutral n -> Neutral (Stuck (n, v)))

let rec read_back depth = function
  | Closure (body, env) -> Lam (read_back (depth + 1) (eval (Neutral (Free depth) :: env) body))
  | Neutral n -> read_neutral depth n

and read_neutral depth = function
  | Free level -> Var (depth - level - 1)
  | Stuck (n, v) ->
      let f = read_neutral depth n in
      App (f, read_back depth v)

let rec size = function
  | Var _ -> 1
  | Lam body -> size body + 1
  | App (f, a) -> size f + size a + 1

let rec iterate n = if n = 0 then Var 0 else App (Var 1, iterate (n - 1))
let church n = Lam (Lam (iterate n))
let both f a b = App (App (f, a), b)

let times = Lam (Lam (Lam (App (Var 2, App (Var 1, Var 0)))))
let shift = Lam (Lam (App (Var 0, App (Var 1, Var 3))))
let pred = Lam (Lam (Lam (App (both (Var 2) shift (Lam (Var 1)), Lam (Var 0)))))
let minus = Lam (Lam (both (Var 0) pred (Var 1)))
let leaf = Lam (Lam (Var 1))
let fork = Lam (Lam (Lam (both (Var 0) (both (Var 2) (Var 1) (Var 0)) (both (Var 2) (Var 1) (Var 0)))))

let example k =
  Lam (both (Var 0) (both minus (both times (church 20) (church 20)) (church k))
         (both (church 10) fork leaf))

let rec rounds n total =
  if n = 0 then total
  else rounds (n - 1) (total + size (read_back 0 (eval [] (example (n mod 50)))))

let () = Printf.printf "%d\n" (rounds (int_of_string Sys.argv.(1)) 0)
