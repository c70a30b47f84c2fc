average ; Prints the average price of two sales. It has a bug.
 set ^sale(1)="pens^4",^sale(2)="ink^6"
 do load(.n,.sum)
 do tidy
 set mean=sum/n
 write "Average: ",mean,!
 quit
 ;
load(count,total) ; counts the sales and adds up their prices
 new i
 set (count,total)=0
 for i=1:1:2 set count=count+1,total=total+$piece(^sale(i),"^",2)
 quit
 ;
tidy ; removes temporary data
 for n=2:-1:0 kill ^tmp(n)
 quit
