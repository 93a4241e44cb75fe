let f () = raise 3;;
