orders ; Prices an order.
 set id=1042,^ord(id)="Okafor"
 write "Order ",id,?12,^ord(id),!
 do fill(id)
price set due=$$total(id)
 write ?4,"Total",?14,$j(due,8,2),!
 ; READ waits for you to type.
 read "Discount in percent? ",off,!
 if off'?1.2N set off=0
 set due=due*(100-off)/100
 write ?4,"Due",?14,$j(due,8,2),!
 quit
 ;
fill(id) ; ^ord is a global
 set ^ord(id,1)="bolt^40^12"
 set ^ord(id,2)="washer^65^19.5"
 set ^ord(id,10)="nut^8^4"
 quit
 ;
total(id) ; adds up an order's lines
 new line,item,cost,sum
 set line="",sum=0
 ; Dots mark the body of the loop.
 for  set line=$order(^ord(id,line)) quit:line=""  do
 . set item=$piece(^(line),"^",1)
 . set cost=$piece(^(line),"^",3)
 . set sum=sum+cost
 . write ?4,item,?14,$j(cost,8,2),!
 quit sum
