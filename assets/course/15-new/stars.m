stars do steps(3)
 quit
steps(rows) new i
 for i=1:1:rows do bar(i*2)
 quit
bar(size) ; a line of stars
 for i=1:1:size write "*"
 write !
 quit
