type person = {name : string; mutable age : int; tags : string list};;
let ada = {name = "Ada"; age = 36.0; tags = []};;
