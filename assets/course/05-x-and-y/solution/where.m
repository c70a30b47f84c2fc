where set word="Hello"
show write #,word
 set column=$x
 write !,?column-1,"^"
 set line=$y
 quit
