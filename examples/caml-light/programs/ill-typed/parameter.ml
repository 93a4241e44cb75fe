let greet name =
  print_string name;
  name + 1;;
