%ZSTEPBASE ; Shared by the utilities: whole numbers of any length, in any base up to 16
 quit
 ;
convert(digits,from,to) ; Rewrites digits of one base in another, without leading zeros.
 ; M numbers keep only 18 digits, so this is long multiplication, lowest digit first.
 new carry,count,index,place,result,sum
 set count=0
 for index=1:1:$length(digits) do
 . set carry=$$value($extract(digits,index))
 . for place=1:1 quit:(place>count)&'carry  do
 . . set sum=$get(place(place))*from+carry,place(place)=sum#to,carry=sum\to
 . set count=place-1
 set result=""
 for place=count:-1:1 set result=result_$$digit(place(place))
 quit $select(count:result,1:0)
 ;
decimal(number,base,width) ; A decimal number in another base, at least width digits long
 new digits,fill,negative
 if number'?.1"-"1.N set number=number\1
 set negative=number<0,fill=$select(negative:$$digit(base-1),1:0)
 set digits=$$convert($translate(number,"-"),10,base)
 if negative set digits=$$complement(digits,base)
 quit $translate($justify(digits,width)," ",fill)
 ;
complement(digits,base) ; The two's complement, long enough for its top bit to be set
 new carry,place,sum
 set carry=1
 for place=$length(digits):-1:1 do
 . set sum=base-1-$$value($extract(digits,place))+carry,carry=sum\base
 . set $extract(digits,place)=$$digit(sum#base)
 quit $select($$value($extract(digits))<(base/2):$$digit(base-1),1:"")_digits
 ;
hexadecimal(text,base) ; The hexadecimal digits that start text, in another base
 new end
 if $extract(text)="-" quit ""
 set text=$translate(text,"abcdef","ABCDEF")
 for end=0:1:$length(text) quit:"0123456789ABCDEF"'[$extract(text,end+1)
 quit $$convert($extract(text,1,end),16,base)
 ;
octal(text,base) ; An octal number in another base; whatever is not a digit counts as 0
 if $extract(text)="-" quit ""
 quit $$convert($translate(text,"ABCDEF","000000"),8,base)
 ;
value(digit) quit $length($piece("0123456789ABCDEF",digit))#16
 ;
digit(value) quit $extract("0123456789ABCDEF",value+1)
