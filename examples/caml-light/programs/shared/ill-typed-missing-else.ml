let n = if true then 1;;
