type term = Var of int | Lam of term | App of term * term

let rec shift t by cutoff =
  match t with
  | Var i -> if i >= cutoff then Var (i + by) else t
  | Lam t -> Lam (shift t by (cutoff + 1))
  | App (f, a) -> App (shift f by cutoff, shift a by cutoff)

let rec subst t depth v =
  match t with
  | Var i -> if i = depth then shift v depth 0 else if i > depth then Var (i - 1) else t
  | Lam t -> Lam (subst t (depth + 1) v)
  | App (f, a) -> App (subst f depth v, subst a depth v)

let rec head_normal = function
  | App (f, a) -> (
      match head_normal f with
      | Lam body -> head_normal (subst body 0 a)
      | f -> App (f, a))
  | t -> t

let rec normal t = inside (head_normal t)

and inside = function
  | Var _ as t -> t
  | Lam t -> Lam (normal t)
  | App (f, a) -> App (inside f, normal a)

let rec size = function Var _ -> 1 | Lam t -> size t + 1 | App (f, a) -> size f + size a + 1
let rec iterated n = if n = 0 then Var 0 else App (Var 1, iterated (n - 1))
let numeral n = Lam (Lam (iterated n))
let succ = Lam (Lam (Lam (App (Var 1, App (App (Var 2, Var 1), Var 0)))))
let times = Lam (Lam (Lam (App (Var 2, App (Var 1, Var 0)))))
let pair a b = App (App (Lam (Lam (Lam (App (App (Var 0, Var 2), Var 1)))), a), b)
let first p = App (p, Lam (Lam (Var 1)))
let second p = App (p, Lam (Lam (Var 0)))
let step = Lam (pair (App (succ, first (Var 0))) (App (App (times, first (Var 0)), second (Var 0))))
let factorial = Lam (second (App (App (Var 0, step), pair (numeral 1) (numeral 1))))

let () =
  let total = ref 0 in
  for n = 1 to int_of_string Sys.argv.(1) do
    total := !total + size (normal (App (factorial, numeral ((n mod 6) + 1))))
  done;
  Printf.printf "%d\n" !total
