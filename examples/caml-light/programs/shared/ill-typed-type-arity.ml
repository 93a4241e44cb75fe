type t = A of (int, int) list;;
