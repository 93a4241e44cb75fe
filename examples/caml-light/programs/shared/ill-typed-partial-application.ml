let same = (fun x -> x) (fun x -> x);;
print_int (same 1);;
print_string (same "one");;
