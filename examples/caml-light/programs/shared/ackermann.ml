let rec ack = function
  | 0, n -> n + 1
  | m, 0 -> ack (m - 1, 1)
  | m, n -> ack (m - 1, ack (m, n - 1));;
print_int (ack (2, 3));;
