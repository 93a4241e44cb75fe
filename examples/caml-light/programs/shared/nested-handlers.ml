exception Inner;;
exception Outer;;
print_string (try (try raise Outer with Inner -> "inner") with Outer -> "outer");;
print_string (try (try raise Inner with Inner -> raise Outer | Outer -> "same") with Outer -> "next");;
let state = ref 0;;
let protect f = try f () with e -> incr state; raise e;;
(try protect (fun () -> state := 10; raise Inner) with _ -> print_int !state);;
let escaped = try (fun () -> raise Inner) with Inner -> (fun () -> "early");;
print_string (try escaped () with Inner -> "late");;
