primitive Sys_error;;
exception Break;;
type file_perm == int;;
type open_flag = O_RDONLY | O_WRONLY | O_RDWR | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_BINARY | O_TEXT;;

value _arguments : unit -> string list;;
value _variable : string -> string list;;
value exit : int -> 'a;;
value open : string -> open_flag list -> file_perm -> int;;
value close : int -> unit;;
value remove : string -> unit;;
value rename : string -> string -> unit;;
value chdir : string -> unit;;
value time : unit -> float;;

let command_line = vect_of_list (_arguments ());;
let getenv name = match _variable name with [] -> raise Not_found | found :: _ -> found;;
let catch_break (_ : bool) = ();;
let interactive = false;;
let word_size = 64;;
let s_irall = 0o444;;
let s_iwall = 0o222;;
let s_ixall = 0o111;;
let s_irusr = 0o400;;
let s_iwusr = 0o200;;
let s_ixusr = 0o100;;
