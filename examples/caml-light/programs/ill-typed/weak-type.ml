let cell = ref [];;
cell := [1];;
cell := [true];;
