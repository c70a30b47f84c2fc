stock ; Lists what is in stock.
 set ^stock("bolt")=40,^stock("nut")=8,^stock("washer")=65
 set item="",total=0
 for  set item=$order(^stock(item)) quit:item=""  do show(item)
 write "Total",?10,total,!
 quit
 ;
show(name) ; prints one item
 write name,?10,^stock(name),!
 set total=total+^stock(name)
 quit
