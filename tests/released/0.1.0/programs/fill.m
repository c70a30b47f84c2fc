fill set ^stock="5 items",^stock(1)="bolt^4",^stock(2)="nut^11",^stock(2,"note")="M6",^stock(7)="cog^0"
 set ^odd(-1.5)=-2.25,^odd(0)="",^odd(1E20)="1",^odd("a",$char(0,1,255))=$char(0,10,200),^odd("01")=.000001
 set ^long=$translate($justify("",9000)," ","x") for i=1:1:700 set ^many(i)=i*i
 quit
