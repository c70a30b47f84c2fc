%HEX2UTF ; Puts the string whose bytes are given in hexadecimal in %U in %S
 set %S=$$FUNC(%U)
 quit
 ;
INT ; Asks for the bytes.
 new digits
 read !,"Hexadecimal byte stream: ",digits
 set %S=$$FUNC(digits)
 quit
 ;
FUNC(digits) new index,result
 set result=""
 for index=1:2:$length(digits) set result=result_$zchar($$hexadecimal^%ZSTEPBASE($extract(digits,index,index+1),10))
 quit result
