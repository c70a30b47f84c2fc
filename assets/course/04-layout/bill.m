bill set item="Tea",price=3
show write "old text",!
 write "Item","Price"
 write item,price
 quit
