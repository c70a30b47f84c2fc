routines ; %FL %RCE %RD %RI %RO %RSE %RSEL
 for name="aa","ab","B","_pct","averyveryverylongname","not-a-routine" do make(name)
 set saved=$zroutines,$zroutines=". "_saved
 do ^%RSEL,list write "<",!
 do CALL^%RSEL,list write "<",!
 for text="ab:","A:B","a:b","a*:b","B:a*","B:a?","a*:a*","a*e","-aa","","aa:aa","%p*","aa ","a:","no*" write text," " do SILENT^%RSEL(text),list
 write "<",!
 do SILENT^%RSEL("a?","SRC"),SILENT^%RSEL("B","CALL"),list,SILENT^%RSEL("aa","OBJ"),list write "<",!
 set %ZRSET=1 do SILENT^%RSEL("a?") write ^%RSET($job),$order(^%RSET($job,"")) kill %ZRSET write "<",!
 set $zroutines=".(.) "_saved do SILENT^%RSEL("a?"),list write "<",!
 set $zroutines=".() "_saved do SILENT^%RSEL("a?"),list set $zroutines=". "_saved write "<",!
 set %ZE=".m" do init^%RSEL write d(1)=$zdirectory kill %ZE write "<",!
 do ^%RD write "<",!
 do ^%FL write "<",!
 do ^%FL,show("first.txt") write "<",!
 do ^%RSE write "<",!
 do ^%RSE,show("found.txt") write "<",!
 do QUIET^%RSE,show("found.txt") write "<",!
 do SILENT^%RSEL("a?") set %ZF="aa" do CALL^%RSE,QCALL^%RSE write "<",!
 do ^%RO,show("code.ro") write "<",!
 do ^%RO,show("all.ro") write "<",!
 do SILENT^%RSEL("B") set %ZD="call.ro" open %ZD:newversion do CALL^%RO close %ZD do show(%ZD) kill %ZD write "<",!
 do ^%RCE,show("changed.txt"),show("aa.m") write "<",!
 do ^%RCE,show("aa.m") write "<",!
 do QUIET^%RCE,show("changed.txt") write "<",!
 do SILENT^%RSEL("a?") set %ZF="first",%ZN="1st" do CALL^%RCE,show("ab.m") write "<",!
 open "in.ro":newversion use "in.ro" write "A label",!,"A date",!,"%new",!,"%new ;",!," ",!," quit",!!,"two",!," quit",!!! close "in.ro" write "<",!
 do ^%RI,show("_new.m"),show("two.m") write "<",!
 quit
make(name) new file
 set file=name_".m"
 open file:newversion
 use file
 write name," ; first",!," ; second",!," ;; data",!,$char(9),"write ""a;b"",1 ; one one",!!,"lab ; later",!," ; c",!," quit",!
 close file
 quit
list new name
 write %ZR,":"
 set name=""
 for  set name=$order(%ZR(name)) quit:name=""  write " ",name,$select(%ZR(name)=$zdirectory:"",1:" (elsewhere)")
 write !
 quit
show(file) ; Writes a file without its dates and folders.
 new line
 write !
 open file:readonly
 for  use file read line quit:$zeof  use $principal write "| ",$select(line?.E2N1":"2N1":"2N.E:"(date)",line?1"/".E:$zparse(line,"NAME"),1:line),!
 close file
 use $principal
 quit
