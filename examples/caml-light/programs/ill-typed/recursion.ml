let rec join = function
    [] -> 0
  | word :: rest -> word ^ join rest;;
