%ZSTEPRTN ; Shared by the utilities: working through the routines listed in %ZR
 quit
 ;
choose(title) ; Asks for the routines; returns whether there are any.
 new %ZRSET
 write !,title,!
 do ^%RSEL
 write:'%ZR !,"No routines selected"
 quit %ZR>0
 ;
ensure ; Asks for the routines unless the caller has listed some.
 new %ZRSET
 do:$data(%ZR)<10 ^%RSEL
 quit
 ;
file(folder,name) ; The file of %NAME is _NAME.m.
 quit folder_$translate(name,"%","_")_".m"
 ;
export(label,which,lines) ; Writes a heading and the routines; returns how many, and counts the lines.
 ; Which lines go out is "all", "code" (no comments) or "head" (the opening comments).
 new count,index,line,name
 write label,!,"GT.M ",$$stamp^%ZSTEPDATE(),!
 set name="",lines=0
 for count=0:1 set name=$order(%ZR(name)) quit:name=""  do
 . do:$io'=$principal progress^%ZSTEPIO(name)
 . do load^%ZSTEPIO($$file(%ZR(name),name),.line)
 . write name,!
 . for index=1:1:line quit:(which="head")&(index>1)&(line(index)'[";")  do
 . . if which="code",'$$strip(.line,index) quit
 . . write $$printable(line(index)),!
 . . set lines=lines+1
 . write !
 quit count
 ;
strip(line,index) ; Removes a comment, unless it starts with ;; and so holds data. Returns whether to keep the line.
 new code
 set code=$$unquoted^%ZSTEPTEXT(line(index),";")
 if (code=line(index))!($extract(line(index),$length(code)+2)=";") quit 1
 set line(index)=code
 quit $$FUNC^%TRIM(code)'=""
 ;
printable(line) ; An empty line would end the routine, and a tab after the label becomes blanks.
 new label
 set label=$piece(line,$char(9))
 if line="" quit " "
 if (label=line)!(label[" ") quit line
 quit label_" "_$justify("",7-$length(label))_$extract(line,$length(label)+2,$length(line))
 ;
exported(lines,routines) ; The totals after an export
 write !!,"Total of ",$$plural^%ZSTEPTEXT(lines,"line")," in ",$$plural^%ZSTEPTEXT(routines,"routine"),".",!!
 quit
 ;
scan(job) ; Searches the routines, and reports on the current device. The job holds:
 ; "find"     the string to look for
 ; "replace"  if defined, what to change it to
 ; "lines"    whether to show the lines that have it
 ; "files"    which file names to show: "all", "matching" or "none"
 ; "progress" whether to list the routines on the terminal
 ; "totals"   whether to end with the totals
 new found,matching,name,parsed,total
 set name="",(matching,total)=0
 for parsed=0:1 set name=$order(%ZR(name)) quit:name=""  do
 . do:job("progress") progress^%ZSTEPIO(name)
 . set found=$$scanFile($$file(%ZR(name),name),.job),total=total+found,matching=matching+(found>0)
 quit:'job("totals")
 write !!,"Total of ",$$plural^%ZSTEPTEXT(parsed,"routine")," parsed.",!
 write $$plural^%ZSTEPTEXT(total,"occurrence"),$select($data(job("replace")):" changed",1:" found")
 write " in ",$$plural^%ZSTEPTEXT(matching,"routine"),".",!
 quit
 ;
scanFile(file,job) ; Returns the number of occurrences.
 new find,found,index,line,old
 do load^%ZSTEPIO(file,.line)
 set find=job("find"),found=0
 for index=1:1:line set found=found+$$count^%ZSTEPTEXT(line(index),find)
 if (job("files")="all")!(job("files")="matching"&found) write !!,file
 if 'found quit 0
 for index=1:1:line set old=line(index) do:old[find
 . if $data(job("replace")) do  quit
 . . set line(index)=$$replace^%ZSTEPTEXT(old,find,job("replace"))
 . . write:job("lines") !,"Was: ",old,!,"Now: ",line(index)
 . ; A tab would push the text away from the carets under it.
 . write !,$select(find[$char(9):old,1:$translate(old,$char(9)," ")),!,$$underline^%ZSTEPTEXT(old,find)
 do:$data(job("replace")) save^%ZSTEPIO(file,.line)
 quit found
