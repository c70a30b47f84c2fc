bill set item="Tea",price=3
show write "old text",!
 write #,"Item",?12,"Price",!
 write item,?12,price,!
 quit
