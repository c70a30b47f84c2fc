%UCASE ; Converts %S to upper case
 set %S=$$FUNC(%S)
 quit
 ;
INT ; Asks for a string and writes it in upper case.
 new text
 read !,"String: ",text
 write !,"Upper: ",$$FUNC(text),!
 quit
 ;
FUNC(text) quit $$case^%ZSTEPTEXT(text,"U")
