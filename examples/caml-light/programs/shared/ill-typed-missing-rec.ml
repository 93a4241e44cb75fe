let loop n = loop (n + 1);;
