fare set base=2,miles=3,rate=4
cost set cost=base+(miles*rate)
 write "Fare: ",cost,!
 quit
