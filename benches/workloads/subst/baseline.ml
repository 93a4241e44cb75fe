type prim = Add | Sub | Less

type term =
  | Num of int
  | Var of string
  | Lam of string * term
  | Fix of string * string * term
  | App of term * term
  | If of term * term * term
  | Prim of prim * term * term

let rec subst t x v =
  match t with
  | Num _ -> t
  | Var y -> if String.equal x y then v else t
  | Lam (y, b) -> if String.equal x y then t else Lam (y, subst b x v)
  | Fix (f, y, b) -> if String.equal x f || String.equal x y then t else Fix (f, y, subst b x v)
  | App (f, a) -> App (subst f x v, subst a x v)
  | If (c, a, b) -> If (subst c x v, subst a x v, subst b x v)
  | Prim (p, a, b) -> Prim (p, subst a x v, subst b x v)

let operate p (a : int) b = match p with Add -> a + b | Sub -> a - b | Less -> if a < b then 1 else 0

let rec eval t =
  match t with
  | Num _ | Lam _ | Fix _ -> t
  | Var _ -> failwith "open term"
  | App (f, a) ->
    let f = eval f in
    apply f (eval a)
  | If (c, a, b) -> eval (if number c = 0 then b else a)
  | Prim (p, a, b) ->
    let m = number a in
    Num (operate p m (number b))

and number t = match eval t with Num n -> n | _ -> failwith "not a number"

and apply f v =
  match f with
  | Lam (x, t) -> eval (subst t x v)
  | Fix (g, x, t) -> eval (subst (subst t x v) g f)
  | _ -> failwith "not a function"

let minus n = Prim (Sub, Var "n", Num n)
let both f a b = App (App (f, a), b)

let fib =
  Fix ("fib", "n",
       If (Prim (Less, Var "n", Num 2), Var "n",
           Prim (Add, App (Var "fib", minus 1), App (Var "fib", minus 2))))

let nil = Lam ("c", Lam ("z", Var "z"))
let cons = Lam ("h", Lam ("t", Lam ("c", Lam ("z", both (Var "c") (Var "h") (both (Var "t") (Var "c") (Var "z"))))))
let upto = Fix ("upto", "n", If (Var "n", both cons (Var "n") (App (Var "upto", minus 1)), nil))
let plus = Lam ("a", Lam ("b", Prim (Add, Var "a", Var "b")))

let () =
  let n = number (App (fib, Num (int_of_string Sys.argv.(1)))) in
  Printf.printf "%d %d\n" n (number (both (App (upto, Num 300)) plus (Num 0)))
