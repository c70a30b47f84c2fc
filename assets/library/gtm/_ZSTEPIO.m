%ZSTEPIO ; Shared by the utilities: questions, devices and files
 quit
 ;
yes(question,default) ; Asks a question; an empty answer gives the default.
 new answer
 write !,question
 read answer
 quit $select(answer="":default,default:"Nn"'[$extract(answer),1:"Yy"[$extract(answer))
 ;
string(prompt,role) ; Asks for a string, and warns if part of it cannot be seen.
 new answer
 write !,prompt
 read answer
 write:answer?.E1C.E !,"The ",role," string contains control characters"
 quit answer
 ;
output() ; Asks where to write; returns the open device, or "" if the user gives up.
 new device
 for  read !,"Output device: <terminal>: ",device write ! quit:"^"[device  do  quit:device'=""
 . if device="?" write ! do help set device="" quit
 . if '$$opens(device,1) write "  no such device" set device=""
 quit $select(device="":$principal,device="^":"",1:device)
 ;
input() ; Asks what to read; returns the open device, or "" if the user gives up.
 new device
 for  read !,"Input device: <terminal>: ",device quit:"^"[device  do  quit:device'=""
 . if device="?" write ! do help set device="" quit
 . if '$$opens(device,0) write !,$$error(),! set device=""
 quit $select(device="":$principal,device="^":"",1:device)
 ;
help write !,"Enter the name of a file, nothing for the terminal, or ^ to leave.",!
 quit
 ;
opens(file,writing) ; Tries to open a file; returns whether that worked.
 new $etrap
 set $etrap="quit:'$quit  set $ecode="""" quit 0"
 if writing do create(file) quit 1
 do open(file)
 quit 1
 ;
open(file) open file:(readonly:recordsize=1048576)
 quit
 ;
create(file) open file:(newversion:stream:nowrap)
 quit
 ;
close(device) ; Goes back to the terminal.
 close:device'=$principal device
 use $principal
 quit
 ;
next(device) ; The next line of a device; "" at its end
 new line,previous
 set previous=$io,line=""
 use device
 read:'$zeof line
 use previous
 quit line
 ;
load(file,line) ; Reads a file into line(1...), with the count in line.
 new previous,text
 kill line
 set previous=$io,line=0
 do open(file)
 use file
 for  read text quit:$zeof&(text="")  set line=line+1,line(line)=text quit:$zeof
 close file
 use previous
 quit
 ;
save(file,line) ; Replaces a file with lines in the form that load gives.
 new index,previous
 set previous=$io
 do create(file)
 use file
 for index=1:1:line write line(index),!
 close file
 use previous
 quit
 ;
column(name) ; Adds a name to a list whose columns are 10 wide.
 write:$x>70 !
 write name,?$x\10+1*10
 quit
 ;
progress(name) ; Lists a name on the terminal, whichever device is in use.
 new previous
 set previous=$io
 use $principal
 do column(name)
 use previous
 quit
 ;
error() ; The message of the last error, without its number and place
 quit $piece($zstatus,",",3,$length($zstatus))
