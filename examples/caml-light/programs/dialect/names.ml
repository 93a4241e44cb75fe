type état = Éteint | allumé of int;;
type Point = {X : int; Y : int};;
let Größe = function Éteint -> 0 | allumé N -> N;;
let rec Sum = fun [] -> 0 | (H :: T) -> H + Sum T;;
let P = {X = 1; Y = 2} and M = [|9|];;
let λ A B = print_int A; print_string B;;
λ (Größe (allumé 7)) " "; λ (Sum [1; 2]) " "; λ P.Y " "; λ M.(0) "";;
