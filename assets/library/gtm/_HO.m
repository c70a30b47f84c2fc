%HO ; Converts the hexadecimal number in %HO to octal
 set %HO=$$FUNC(%HO)
 quit
 ;
INT ; Asks for the number.
 read !,"Hexadecimal: ",%HO
 do %HO
 quit
 ;
FUNC(number) quit $$hexadecimal^%ZSTEPBASE(number,8)
