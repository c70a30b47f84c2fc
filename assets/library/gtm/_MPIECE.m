%MPIECE(text,delimiter,separator) ; Turns each run of delimiters into one separator, and drops a leading run
 new field,index,result
 ; The default delimiter is white space of either kind.
 if '$data(delimiter) set text=$translate(text,$char(9)," ")
 do split(text,$get(delimiter," "),.field)
 set result=field(1)
 for index=2:1:$order(field(""),-1) set result=result_$get(separator," ")_field(index)
 quit result
 ;
SPLIT(text,delimiter) ; Returns the fields as an array: set *field=$$SPLIT^%MPIECE(text)
 new field
 do split(text,$get(delimiter," "),.field)
 quit *field
 ;
split(text,delimiter,field) ; Only the last field can be empty.
 new count,index,last,piece
 set count=0,last=$length(text,delimiter),field(1)=text
 for index=1:1:last do
 . set piece=$piece(text,delimiter,index)
 . if (piece'="")!(index=last) set count=count+1,field(count)=piece
 quit
