resumed ; long strings and arrays read forwards, backwards, and after they have changed
 set text="" for i=1:1:300 set text=text_i_$select(i#7:"^",1:",")
 set n=0 for i=1:1:260 set n=n+$piece(text,"^",i)
 for i=260:-9:1 set n=n+$piece(text,"^",i)+$length($piece(text,",",i\7))
 set copy=text,x=$piece(text,"^",200),text=text_"^tail",$piece(text,"^",3)="a^b"
 write n," ",$piece(text,"^",200)," ",$piece(copy,"^",200)," ",$piece(text,"^",261),$piece(copy,"^",261),!
 set x="0123456789abcdefg",y=x,x=x_"h",x=x_x write x," ",y,!
 for i=1:1:500 set a(i*37#501,"k"_(i#3))=i
 set n=0,i="" for  set i=$order(a(i)) quit:i=""  set n=n+i kill:i#2 a(i),a(i+3)
 write n," ",$order(a(""),-1)," ",$order(a(250),-1),!
 set r=$name(a(2,"new")),@r=1,r=$query(@r) write r," ",@r,!
 if 0
 write $test if 1 write $test if 0,1
 write $test if 1!0 write $test,!
 quit
