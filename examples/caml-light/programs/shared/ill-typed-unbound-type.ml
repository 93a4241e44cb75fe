type t = A of missing;;
