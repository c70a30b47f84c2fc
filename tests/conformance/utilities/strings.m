strings ; %LCASE %UCASE %TRIM %MPIECE %RANDSTR %HEX2UTF %UTF2HEX %EXP %SQROOT
 for code=0:1:255 set text=$char(code) for other=$$FUNC^%LCASE(text),$$FUNC^%UCASE(text) write:other'=text code,">",$ascii(other)," "
 write !
 for text="","Hello, World 1" set lower=$$FUNC^%LCASE(text),upper=$$FUNC^%UCASE(text) zwrite lower,upper
 for text="","  ",$char(9)_" a  b"_$char(9,32),"xyaxbyx",$char(10)_"a"_$char(13) do
 . set result=$$FUNC^%TRIM(text)_"|"_$$L^%TRIM(text)_"|"_$$R^%TRIM(text)_"|"_$$FUNC^%TRIM(text,"xy")_"|"_$$FUNC^%TRIM(text,"") zwrite result
 for text="","  "," a  b ","a"_$char(9,32,9)_"b"_$char(10)_"c","--a---b----c--" do
 . set result=$$^%MPIECE(text)_"/"_$$^%MPIECE(text," ","|")_"/"_$$^%MPIECE(text,"--","")_"/"_$$^%MPIECE(text,"--")_"/"_$$^%MPIECE(text,,"+") zwrite result
 . set *fields=$$SPLIT^%MPIECE(text) zwrite:$data(fields) fields
 . set *fields=$$SPLIT^%MPIECE(text,"-") zwrite:$data(fields) fields
 write $$^%RANDSTR?8AN,$$^%RANDSTR(20,"48:1:57,65:1:70","N")?20N,$$^%RANDSTR(3,65),"[",$$^%RANDSTR(0),"]",$$^%RANDSTR(3,,,"z"),!
 set alphabet="" if $$^%RANDSTR(1,"48:2:70",,.alphabet)
 zwrite alphabet
 for text="","Az","a b"_$char(0,255) write $$FUNC^%UTF2HEX(text),!
 for text="417a","417A00FF","4G" set result=$$FUNC^%HEX2UTF(text) zwrite result
 for pair="2,9","2,0","0,0","2,-2","-2,3","4,.5","1.5,2","10,30","2,100","x,2","2,1.5" write pair,": ",$$FUNC^%EXP($piece(pair,","),$piece(pair,",",2)),!
 for number=0,1,2,3,10,81,.25,1E20,1E-10,12345678,-4,"","9x" write number,": ",$$FUNC^%SQROOT(number),!
 kill  set %S="Hello" do ^%LCASE zwrite  do ^%UCASE zwrite
 kill  set %I=2,%J=9,%X=81 do ^%EXP,^%SQROOT zwrite
 kill  set %S="Az" do ^%UTF2HEX zwrite
 kill  set %U="417A" do ^%HEX2UTF zwrite
 for name="%LCASE","%UCASE","%EXP","%SQROOT","%UTF2HEX","%HEX2UTF" do ask(name)
 do ^%TRIM
 quit
ask(name) kill %S,%U do INT^@name write "<",$get(%S),"|",$get(%U),!
 quit
