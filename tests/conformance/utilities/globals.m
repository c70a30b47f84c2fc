globals ; %G %GC %GCE %GD %GI %GO %GSE %GSEL
 set ^a="hello",^a(1)="hello hello",^a(1,"x")=12,^a(2)="q"""_$char(9),^b(1)=1,^ab=2,^C=3,^%z=4
 set ^averyveryverylongname("a=b",$char(1),-1.5)="xaaaa"
 for index=1:1:9 set @("^long"_index)=index
 do ^%GSEL zwrite %ZG write "<",!
 do CALL^%GSEL zwrite %ZG write "<",!
 do ^%GD write "<",!
 do ^%G write "<",!
 do ^%G write "<",!
 do ^%G,show("list.txt") write "<",!
 do ^%GC zwrite ^g write "<",!
 do ^%GC zwrite ^h write "<",!
 do ^%GSE write "<",!
 do QUIET^%GSE write "<",!
 do ^%GSE,show("found.txt") write "<",!
 do ^%GCE zwrite ^a write "<",!
 do ^%GCE zwrite ^a write "<",!
 do QUIET^%GCE zwrite ^a write "<",!
 do ^%GCE,show("changed.txt") write "<",!
 do ^%GCE write "<",!
 do ^%GO write "<",!
 do ^%GO,show("out.zwr") write "<",!
 do ^%GO,show("out.go") write "<",!
 do make("in.zwr","ZWR","^i=1|^i(""a=b"")=""x""_$C(9)|^i(2)=""""|^j(1)=-.5"),^%GI zwrite ^i,^j write "<",!
 do ^%GI write "<",!
 do make("in.go","GO","^k|one|^k(1)||^k(2)|""two"""),^%GI zwrite ^k write "<",!
 quit
make(file,format,lines) new index
 open file:newversion
 use file
 write "A label",!,"Format ",format,!
 for index=1:1:$length(lines,"|") write $piece(lines,"|",index),!
 close file
 quit
show(file) ; Writes a file without its dates and folders.
 new line
 write !
 open file:readonly
 for  use file read line quit:$zeof  use $principal write "| ",$select(line?.E2N1":"2N1":"2N.E:"(date)",line?1"/".E:$zparse(line,"NAME"),1:line),!
 close file
 use $principal
 quit
