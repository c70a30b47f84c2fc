avg set ^sale(1)="pens^4",^sale(2)="ink^6"
 write "Sales",!
 do load(.n,.sum)
 do tidy
 write sum/n,!
 quit
load(count,total) new i set (count,total)=0
 for i=1:1:2 set count=count+1,total=total+$piece(^sale(i),"^",2)
 quit
tidy for n=2:-1:0 kill ^tmp(n)
 quit
