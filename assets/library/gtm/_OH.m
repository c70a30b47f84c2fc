%OH ; Converts the octal number in %OH to hexadecimal
 set %OH=$$FUNC(%OH)
 quit
 ;
INT ; Asks for the number.
 read !,"Octal: ",%OH
 do %OH
 write:%OH="" !,"Input must be an octal number"
 quit
 ;
FUNC(number) ; Returns "" for a number that is not octal.
 new result
 if (number="")!(number=0) quit 0
 if (number[8)!(number[9) quit ""
 set result=$$octal^%ZSTEPBASE(number,16)
 quit $select(result=0:"",1:result)
