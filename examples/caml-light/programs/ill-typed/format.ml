printf__printf "%s is %d\n" "x" 1.5;;
