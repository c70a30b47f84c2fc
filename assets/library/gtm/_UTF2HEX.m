%UTF2HEX ; Puts the bytes of the string %S, in hexadecimal, in %U
 set %U=$$FUNC(%S)
 quit
 ;
INT ; Asks for the string.
 new text
 read !,"String: ",text
 set %U=$$FUNC(text)
 quit
 ;
FUNC(text) new index,result
 set result=""
 for index=1:1:$zlength(text) set result=result_$$decimal^%ZSTEPBASE($zascii(text,index),16,2)
 quit result
