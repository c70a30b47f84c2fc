%GO ; Writes globals to a file that %GI reads
 ; The ZWR format has a line for each node; GO has one for its name and one for its value.
 new %ZG,device,format,global,label,node,nodes,zwr
 write !,"Global Output Utility",!
 do ^%GSEL
 if '%ZG write !,"No globals selected" quit
 read !,"Header Label: ",label,!!,"Output Format: GO or ZWR: ",format,!
 set zwr=format'?1(1"G",1"g").E,device=$$output^%ZSTEPIO()
 quit:device=""
 write !!
 use device
 write $select(label="":"%GO Global Output Utility",1:label),!
 write "GT.M ",$$stamp^%ZSTEPDATE(),$select(zwr:" ZWR",1:""),!
 set global="",nodes=0
 for  set global=$order(%ZG(global)) quit:global=""  do
 . do progress^%ZSTEPIO(global)
 . write:device=$principal !
 . set node=$$first^%ZSTEPGBL(global)
 . for  quit:node=""  do  set nodes=nodes+1,node=$$next^%ZSTEPGBL(global,node)
 . . if zwr write $$zwrite^%ZSTEPGBL(node),!
 . . else  write node,!,@node,!
 write !!
 do close^%ZSTEPIO(device)
 write !!,"Total of ",$$totals^%ZSTEPGBL(nodes,%ZG),!!
 quit
