let unused b = if b then 1 else "two";;
