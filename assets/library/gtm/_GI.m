%GI ; Loads globals from a file in the GO or ZWR format, as %GO and MUPIP EXTRACT write them
 new device,heading
 write !,"Global Input Utility",!
 set device=$$input^%ZSTEPIO()
 quit:device=""
 write !!
 if device=$principal read !,"Format <ZWR>? ",heading,! do load(device,heading'?1(1"G",1"g").E) quit
 write !,$$next^%ZSTEPIO(device),!
 set heading=$$next^%ZSTEPIO(device)
 write heading,!
 if $$yes^%ZSTEPIO("OK <Yes>? ",1) write !! do load(device,heading["ZWR")
 else  write !!
 do close^%ZSTEPIO(device)
 quit
 ;
load(device,zwr) ; Reads nodes up to an empty line.
 new $etrap,global,globals,line,node,nodes,value
 set $etrap="do close^%ZSTEPIO(device)",global="",globals=0
 for nodes=0:1 set line=$$line(device) quit:line=""  do
 . if zwr set node=$$unquoted^%ZSTEPTEXT(line,"="),value=$extract(line,$length(node)+2,$length(line))
 . else  set node=line,value=$$line(device)
 . if $extract(node)'="^" set node="^"_node
 . ; $ZWRITE decodes a value of any length, but gives "" for one that it cannot read.
 . if zwr,$zwrite(value,1)="" set @(node_"="_value)
 . else  set @node=$select(zwr:$zwrite(value,1),1:value)
 . if $piece(node,"(")'=global set global=$piece(node,"("),globals=globals+1 do column^%ZSTEPIO(global)
 write !!,"Restored ",$$totals^%ZSTEPGBL(nodes,globals)
 quit
 ;
line(device) write:device=$principal !,"> "
 quit $$next^%ZSTEPIO(device)
