%G ; Lists the nodes of globals, chosen as for ZWRITE
 ; Subscripts may name the caller's variables, so the ones here have unlikely names.
 new %ZSTEPdevice,%ZSTEPtext
 set %ZSTEPdevice=$$output^%ZSTEPIO()
 quit:%ZSTEPdevice=""
 for  read !,"List ^",%ZSTEPtext write ! quit:%ZSTEPtext=""  do
 . if %ZSTEPtext="?" do help quit
 . if %ZSTEPtext?1"?"1(1"D",1"d") do ^%GD quit
 . do list
 do close^%ZSTEPIO(%ZSTEPdevice)
 quit
 ;
list new $etrap
 set $etrap="use $principal write !,$$error^%ZSTEPIO(),! set $ecode="""""
 if $extract(%ZSTEPtext)="^" set $extract(%ZSTEPtext)=""
 if $extract(%ZSTEPtext)="*" set $extract(%ZSTEPtext)="?.E"
 use %ZSTEPdevice
 zwrite @("^"_%ZSTEPtext)
 use $principal
 quit
 ;
help write !,"NAME          a whole global"
 write !,"NAME(1,""a"")   one node"
 write !,"NAME(1,*)     a node and all that is under it"
 write !,"NAME(1:10)    the nodes in a range of subscripts"
 write !,"?1""A"".E       the globals whose names match a pattern"
 write !,"*             every global"
 write !,"?D            the names of globals"
 write !,"An empty line leaves.",!
 quit
