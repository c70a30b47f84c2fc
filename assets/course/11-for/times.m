times set n=4
table for i=1:1:3 write i," "
 write !
 set sum=0
 ; add up 1 to n here
 write "Sum: ",sum,!
 quit
