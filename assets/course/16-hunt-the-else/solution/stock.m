stock do order(2)
 quit
order(left) if left>0 do ship
 else  write "Sold out",!
 quit
ship write "Shipped",!
 write:left<2 "Order more",!
 quit
