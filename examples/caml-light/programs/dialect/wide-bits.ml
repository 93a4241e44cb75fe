(* Bit operations on both sides of the edge of 64 bits. *)
let show n = print_int n; print_string " ";;
let combine (a, b) = show (a land b); show (a lor b); print_int (a lxor b); print_newline ();;
let shift (a, count) = print_int (a asr count); print_newline ();;

do_list combine [
  (9223372036854775807, -9223372036854775808);
  (-9223372036854775808, -6);
  (9223372036854775808, -1);
  (-9223372036854775809, 9223372036854775807);
  (1180591620717411303436, 10);
  (-1180591620717411303427, 36893488147419103237)];;

do_list shift [
  (-9223372036854775808, 63);
  (-9223372036854775808, 64);
  (9223372036854775807, 62);
  (9223372036854775807, 64);
  (-5, 1);
  (-1180591620717411303425, 8);
  (3, -63)];;
