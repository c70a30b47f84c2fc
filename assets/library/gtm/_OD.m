%OD ; Converts the octal number in %OD to decimal
 set %OD=$$FUNC(%OD)
 quit
 ;
INT ; Asks for the number.
 read !,"Octal: ",%OD
 do %OD
 quit
 ;
FUNC(number) quit $$octal^%ZSTEPBASE(number,10)
