%DO ; Converts the decimal number in %DO to octal, %DL digits long (12 by default)
 set %DO=$$FUNC(%DO,$get(%DL,12))
 quit
 ;
INT ; Asks for the number and the length.
 new number,width
 read !,"Decimal: ",number,!,"Digits:  ",width
 set %DO=$$FUNC(number,$select(width="":12,1:width))
 quit
 ;
FUNC(number,width) quit $$decimal^%ZSTEPBASE(number,8,$get(width,12))
