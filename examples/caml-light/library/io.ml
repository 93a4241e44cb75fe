primitive End_of_file;;

(* A channel is the number of its descriptor. *)
type in_channel;;
type out_channel;;
value open_descriptor_in : int -> in_channel;;
value open_descriptor_out : int -> out_channel;;

let std_in = open_descriptor_in 0;;
let std_out = open_descriptor_out 1;;
let std_err = open_descriptor_out 2;;
let stdin = std_in;;
let stdout = std_out;;
let stderr = std_err;;
let exit = sys__exit;;

(* Output *)

let open_out_gen flags permissions name = open_descriptor_out (sys__open name flags permissions);;
let open_out name = open_out_gen [sys__O_WRONLY; sys__O_CREAT; sys__O_TRUNC] 0o666 name;;
let open_out_bin = open_out;;

value output_string : out_channel -> string -> unit;;
value output_char : out_channel -> char -> unit;;
value output : out_channel -> string -> int -> int -> unit;;
value output_value : out_channel -> 'a -> unit;;
value seek_out : out_channel -> int -> unit;;
value pos_out : out_channel -> int;;
value out_channel_length : out_channel -> int;;
value close_out : out_channel -> unit;;

(* Output is written at once. *)
let flush (_ : out_channel) = ();;
let fast_output = output;;
let output_compact_value = output_value;;
let output_byte channel n = output_char channel (char_of_int (n land 255));;
let output_binary_int channel n = for i = 3 downto 0 do output_byte channel (n asr (8 * i)) done;;

let print_string = output_string std_out;;
let print_char = output_char std_out;;
let print_int n = print_string (string_of_int n);;
let print_float x = print_string (string_of_float x);;
let print_endline s = print_string (s ^ "\n");;
let print_newline () = print_char `\n`;;

let prerr_string = output_string std_err;;
let prerr_char = output_char std_err;;
let prerr_int n = prerr_string (string_of_int n);;
let prerr_float x = prerr_string (string_of_float x);;
let prerr_endline s = prerr_string (s ^ "\n");;

(* Input *)

let open_in_gen flags permissions name = open_descriptor_in (sys__open name flags permissions);;
let open_in name = open_in_gen [sys__O_RDONLY] 0 name;;
let open_in_bin = open_in;;

value input_char : in_channel -> char;;
value input_line : in_channel -> string;;
value input : in_channel -> string -> int -> int -> int;;
value really_input : in_channel -> string -> int -> int -> unit;;
value input_scan_line : in_channel -> int;;
value input_value : in_channel -> 'a;;
value seek_in : in_channel -> int -> unit;;
value pos_in : in_channel -> int;;
value in_channel_length : in_channel -> int;;
value close_in : in_channel -> unit;;

let fast_input = input;;
let fast_really_input = really_input;;
let input_byte channel = int_of_char (input_char channel);;

let input_binary_int channel =
  let n = ref 0 in
  for i = 1 to 4 do n := !n * 256 + input_byte channel done;
  if !n < 0x80000000 then !n else !n - 0x100000000;;

let read_line () = input_line std_in;;
let read_int () = int_of_string (read_line ());;
let read_float () = float_of_string (read_line ());;
