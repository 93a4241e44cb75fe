type 'a box = {mutable content : 'a list};;
let box = {content = []};;
box.content <- [1];;
box.content <- ["one"];;
