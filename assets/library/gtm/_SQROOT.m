%SQROOT ; Puts the square root of %X in %Y
 set %Y=$$FUNC(%X)
 quit
 ;
INT ; Asks for numbers and writes their roots, until an answer is not a number.
 new number
 for  read !,"The square root of: ",number quit:number'?.1(1"-",1"+").1"."1N.E  write ?35," is: ",$$FUNC(number),!
 quit
 ;
FUNC(number) ; The root of a negative number is imaginary: that of -4 is "i2".
 quit $select(number<0:"i"_(-number**.5),1:number**.5)
