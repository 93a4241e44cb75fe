let f x = x + lenght x;;
