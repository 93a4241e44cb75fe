for i = 1 to 3 do print_string i done;;
undefined;;
