fruit set apples=3,pears=4
count set total=apples+pears
 write "Fruit: ",total,!
 quit
