%LCASE ; Converts %S to lower case
 set %S=$$FUNC(%S)
 quit
 ;
INT ; Asks for a string and writes it in lower case.
 new text
 read !,"String: ",text
 write !,"Lower: ",$$FUNC(text),!
 quit
 ;
FUNC(text) quit $$case^%ZSTEPTEXT(text,"L")
