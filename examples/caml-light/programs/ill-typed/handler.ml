try 1 with Failure s -> s | Exit -> "exit";;
