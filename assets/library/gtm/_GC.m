%GC ; Copies a global, or a part of one, to a place that is still empty
 new from,show
 write !,"Global copy",!
 set show=$$yes^%ZSTEPIO("Show copied nodes <Yes>? ",1)
 for  read !,"From global ^",from quit:"^"[from  do copy(from,show)
 quit
 ;
copy(from,show) new $etrap,count,node,to
 set $etrap="write !,$$error^%ZSTEPIO() set $ecode="""""
 set from=$$global(from)
 if '$data(@from) write !,"Global ",from," does not exist." quit
 read !,"To global   ^",to
 quit:"^"[to
 write !
 set to=$$global(to)
 if $data(@to) write !,"Global ",to," already exists." quit
 merge @to=@from
 set node=$$first^%ZSTEPGBL(to)
 for count=0:1 quit:node=""  write:show $$zwrite^%ZSTEPGBL(node),! set node=$$next^%ZSTEPGBL(to,node)
 write "Total ",count," nodes copied.",!
 quit
 ;
global(text) ; The caret is optional.
 quit $name(@("^"_$$L^%TRIM(text,"^")))
