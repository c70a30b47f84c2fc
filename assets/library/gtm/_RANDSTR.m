%RANDSTR(length,ranges,codes,alphabet) ; Returns a string of random characters (8 by default)
 ; They come from alphabet. If that is empty, it is first filled with the characters whose
 ; numbers are in ranges (written as for FOR) and that match the pattern codes.
 new index,result
 if $get(alphabet)="" set alphabet=$$alphabet($get(ranges,"1:1:127"),"1"_$get(codes,"AN"))
 set result=""
 for index=1:1:$get(length,8) set result=result_$extract(alphabet,$random($length(alphabet))+1)
 quit result
 ;
alphabet(ranges,pattern) new code,result
 set result=""
 xecute "for code="_ranges_" if $char(code)?@pattern set result=result_$char(code)"
 quit result
