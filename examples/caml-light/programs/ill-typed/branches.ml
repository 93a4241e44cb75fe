let sign n = if n < 0 then "minus" else 1;;
