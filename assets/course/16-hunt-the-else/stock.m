stock do order(2)
 quit
order(left) if left>0 do ship
 else  write "Sold out",!
 quit
ship write "Shipped",!
 if left<2 write "Order more",!
 quit
