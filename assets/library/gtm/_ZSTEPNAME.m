%ZSTEPNAME ; Shared by the utilities: choosing routines and globals by wildcards and ranges
 quit
 ;
parse(text,range) ; Prepares a name, or first:last, for includes. Either may hold * and ?.
 set range("first")=$piece(text,":"),range("last")=$piece(text,":",2)
 if range("last")="" set range("last")=range("first")
 set range("first pattern")=$$pattern(range("first")),range("last pattern")=$$pattern(range("last"))
 quit
 ;
includes(range,name) ; Whether a name matches an end of the range or lies between the ends
 if name'?@range("first pattern"),name']range("first") quit 0
 if name?@range("last pattern") quit 1
 quit (range("first")'=range("last"))&(range("last")]name)
 ;
pattern(text) ; The M pattern for a name with wildcards: A*Z gives 1"A".E1"Z".
 set text=$$replace^%ZSTEPTEXT(text,"*",""".E1""")
 quit "1"""_$$replace^%ZSTEPTEXT(text,"?","""1E1""")_""""
 ;
removes(text) ; Whether text starts with - or ', which is then taken off
 if text'?1(1"-",1"'").E quit 0
 set text=$extract(text,2,$length(text))
 quit 1
 ;
apply(list,found,remove,show) ; Adds the names found to the array named by list, or removes them.
 new name
 set name=""
 for  set name=$order(found(name)) quit:name=""  if ($data(@list@(name))>0)=remove do
 . if remove kill @list@(name)
 . else  set @list@(name)=found(name)
 . set @list=@list+$select(remove:-1,1:1)
 . do:show column^%ZSTEPIO(name)
 quit
 ;
recount(list) ; Puts the number of names at the top of the array.
 new count,name
 set name=""
 for count=0:1 set name=$order(@list@(name)) quit:name=""
 set @list=count
 quit
 ;
show(list) new name
 set name=""
 for  set name=$order(@list@(name)) quit:name=""  do column^%ZSTEPIO(name)
 quit
 ;
total(title,count,noun) write !,title," of ",$$plural^%ZSTEPTEXT(count,noun),".",!
 quit
 ;
help write !,"NAME         one name"
 write !,"FIRST:LAST   every name from FIRST to LAST"
 write !,"*            in a name, any number of characters"
 write !,"?            in a name, one character other than the first"
 write !,"-NAME        takes names off the list"
 write !,"?D           shows the list"
 write !,"An empty line ends the list."
 quit
