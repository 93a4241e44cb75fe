print_int
  (match [] with
     [] -> "none"
   | _ -> "some");;
