where set word="Hello"
show write #,word
 set column=0
 write !,"^"
 set line=0
 quit
