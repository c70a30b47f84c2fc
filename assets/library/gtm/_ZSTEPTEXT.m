%ZSTEPTEXT ; Shared by the utilities: searching and changing text
 quit
 ;
case(text,to) ; Text in upper case (to is "U") or in lower case ("L")
 new lower,upper
 if $zchset="UTF-8" quit $zconvert(text,to)
 ; With one byte to a character, the accented letters are those of DEC's multinational set.
 set upper="ABCDEFGHIJKLMNOPQRSTUVWXYZ",lower="abcdefghijklmnopqrstuvwxyz"
 set upper=upper_$$accented(192),lower=lower_$$accented(224)
 quit $select(to="U":$translate(text,lower,upper),1:$translate(text,upper,lower))
 ;
accented(first) new code,letters
 set letters=""
 for code=first:1:first+15,first+17:1:first+29 set letters=letters_$char(code)
 quit letters
 ;
words(text,word) ; Puts the runs of letters, in upper case, and of digits in word(1...); returns the count.
 new character,count,index,kind,previous
 set text=$$case(text,"U"),count=0,previous=""
 for index=1:1:$length(text) do
 . set character=$extract(text,index),kind=$select(character?1A:"letter",character?1N:"digit",1:"")
 . if kind'="" set count=count+(kind'=previous),word(count)=$get(word(count))_character
 . set previous=kind
 quit count
 ;
count(text,part) ; How often part occurs in text
 quit $select(part="":0,1:$length(text,part)-1)
 ;
replace(text,old,new) ; Text with every old changed to new
 new index,result
 set result=$piece(text,old)
 for index=2:1:$length(text,old) set result=result_new_$piece(text,old,index)
 quit result
 ;
underline(text,part) ; A line with carets under each part of text
 new carets,index,result
 set carets=$translate($justify("",$length(part))," ","^"),result=""
 for index=1:1:$$count(text,part) set result=result_$justify("",$length($piece(text,part,index)))_carets
 quit result
 ;
unquoted(text,mark) ; What comes before the first mark that is outside quotation marks
 new pieces
 for pieces=1:1:$length(text,mark) quit:$$count($piece(text,mark,1,pieces),"""")#2=0
 quit $piece(text,mark,1,pieces)
 ;
plural(count,noun) quit count_" "_noun_$select(count=1:"",1:"s")
