let name = (3 : string);;
