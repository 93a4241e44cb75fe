let check n = if n < 0 then failwith "negative" else n;;
do_list (fun n -> print_int (check n)) [1; 2; -3; 4];;
