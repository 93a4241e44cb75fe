primitive Match_failure Stack_overflow;;
type 'a option = None | Some of 'a;;
