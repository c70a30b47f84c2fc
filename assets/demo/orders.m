orders ; Prices an order. Press s to step.
 set id=1042,^ord(id)="Okafor"
 write "Order ",id,?12,^ord(id),!
 do fill(id)
 set due=$$total(id)
 write ?4,"Total",?22,$justify(due,8,2),!
 ; READ waits for you to type.
 read "Discount in percent? ",off,!
 if off'?1.2N set off=0 ; 1 or 2 digits
 set due=due*(100-off)/100
 write ?4,"To pay",?22,$justify(due,8,2),!
 quit
 ;
fill(id) ; ^ names a global, kept on disk
 set ^ord(id,1)="bolt^40^12"
 set ^ord(id,2)="washer^65^19.5"
 set ^ord(id,10)="nut^8^4"
 quit
 ;
total(id) ; the sum of one order's lines
 new line,item,price,sum
 set line="",sum=0
 ; The dots mark the body of the loop.
 for  set line=$order(^ord(id,line)) quit:line=""  do
 . set item=$piece(^ord(id,line),"^",1)
 . set price=$piece(^(line),"^",3)
 . set sum=sum+price
 . write ?4,item,?22,$justify(price,8,2),!
 quit sum
