let rec safe column distance = function
  | [] -> true
  | q :: rest -> q <> column && abs (q - column) <> distance && safe column (distance + 1) rest;;
let rec count size placed =
  if list_length placed = size then 1
  else begin
    let total = ref 0 in
    for column = 1 to size do
      if safe column 1 placed then total := !total + count size (column :: placed)
    done;
    !total
  end;;
print_int (count 5 []);;
