for i = 1 to 2.5 do () done;;
