%HD ; Converts the hexadecimal number in %HD to decimal
 set %HD=$$FUNC(%HD)
 quit
 ;
INT ; Asks for the number. The prompt is spelled as GT.M spells it.
 read !,"Hexidecimal: ",%HD
 do %HD
 quit
 ;
FUNC(number) quit $$hexadecimal^%ZSTEPBASE(number,10)
