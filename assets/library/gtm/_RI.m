%RI ; Splits a file in the standard transfer format, as %RO writes it, into .m files
 new device,end,folder,line,lines,name,routines
 write !,"Routine Input Utility - Converts RO file to *.m files.",!
 set end=$select($$yes^%ZSTEPIO("Formfeed delimited <No>? ",0):$char(12),1:"")
 set device=$$input^%ZSTEPIO()
 quit:device=""
 if device'=$principal write !!,$$next^%ZSTEPIO(device),!,$$next^%ZSTEPIO(device),!
 read !!,"Output directory : ",folder
 write !!
 if folder="^" do close^%ZSTEPIO(device) quit
 if folder'="",folder'?.E1"/" set folder=folder_"/"
 new $etrap
 set $etrap="do close^%ZSTEPIO(device)",(lines,routines)=0
 for  set name=$$name(device) quit:name=""  do
 . do body(device,end,.line)
 . if name'?1(1"%",1A).AN write !,"Skipped ",name,", which is not the name of a routine.",! quit
 . do column^%ZSTEPIO(name),save^%ZSTEPIO($$file^%ZSTEPRTN(folder,name),.line)
 . set lines=lines+line,routines=routines+1
 do close^%ZSTEPIO(device)
 write !!!,"Restored ",$$plural^%ZSTEPTEXT(lines,"line")," in ",$$plural^%ZSTEPTEXT(routines,"routine"),"."
 quit
 ;
name(device) ; Some systems put more after the name, behind a caret.
 write:device=$principal !,"Routine: "
 quit $piece($$next^%ZSTEPIO(device),"^")
 ;
body(device,end,line) ; Reads the lines of one routine, up to the line that ends it.
 new text
 kill line
 set line=0
 use device
 for  quit:$zeof  read text quit:(text=end)!($zeof&(text=""))  set line=line+1,line(line)=$select(text="":" ",1:text)
 use $principal
 quit
