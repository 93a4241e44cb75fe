let attempt f = try f () with Match_failure _ -> print_string "failed ";;
attempt (fun () -> match 3 with 1 -> () | 2 -> ());;
attempt (fun () -> (function [] -> ()) [1]);;
attempt (fun () -> let [x] = [1; 2] in print_int x);;
attempt (fun () -> match 1 with n when n > 1 -> ());;
attempt (fun () -> match 1 with 1 -> (match 2 with 3 -> ()) | _ -> print_string "fell through");;
