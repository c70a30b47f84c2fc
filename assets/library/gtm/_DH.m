%DH ; Converts the decimal number in %DH to hexadecimal, %DL digits long (8 by default)
 set %DH=$$FUNC(%DH,$get(%DL,8))
 quit
 ;
INT ; Asks for the number and the length.
 new number,width
 read !,"Decimal: ",number,!,"Digits:  ",width
 set %DH=$$FUNC(number,$select(width="":8,1:width))
 quit
 ;
FUNC(number,width) quit $$decimal^%ZSTEPBASE(number,16,$get(width,8))
