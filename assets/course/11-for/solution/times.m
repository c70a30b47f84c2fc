times set n=4
table for i=1:1:5 write i*n," "
 write !
 set sum=0
 for i=1:1:n set sum=sum+i
 write "Sum: ",sum,!
 quit
