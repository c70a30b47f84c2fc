%ZSHOWVTOLCL ; Restores the local variables that ZSHOW "V" saved under the name in %ZSHOWvbase
 ; A variable of this routine would hide a saved one, hence the unlikely names.
 new %ZSTEPindex,%ZSTEPline,%ZSTEPname
 set %ZSTEPindex=""
 for  set %ZSTEPindex=$order(@%ZSHOWvbase@("V",%ZSTEPindex)) quit:%ZSTEPindex=""  do
 . set %ZSTEPline=$$line($name(@%ZSHOWvbase@("V",%ZSTEPindex)))
 . set %ZSTEPname=$$unquoted^%ZSTEPTEXT(%ZSTEPline,"=")
 . if $piece(%ZSTEPname,"(")="%ZSHOWvbase" quit
 . ; Aliases, and the nameless arrays that they point to, are restored as they are written.
 . if "*$"[$extract(%ZSTEPname) xecute "set "_%ZSTEPline quit
 . set @%ZSTEPname=$zwrite($extract(%ZSTEPline,$length(%ZSTEPname)+2,$length(%ZSTEPline)),1)
 quit
 ;
line(node) ; A long line goes on in the children of its node, and an alias ends in a comment.
 new line,part
 set line=@node
 for part=1:1 quit:'$data(@node@(part))  set line=line_@node@(part)
 quit $$unquoted^%ZSTEPTEXT(line," ;*")
