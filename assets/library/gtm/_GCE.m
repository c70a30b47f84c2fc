%GCE ; Changes every occurrence of a string in the values of globals
 do ask(0)
 quit
 ;
QUIET ; Names only the globals that change.
 do ask(1)
 quit
 ;
ask(quiet) new %ZG,device,global,new,old,show
 write !,"Global Change Every occurrence",!
 for  do ^%GSEL quit:'%ZG  do  quit:old=""
 . set old=$$string^%ZSTEPIO("Old string: ","find")
 . if old="" write !,"No string to find - no search done.",! quit
 . set new=$$string^%ZSTEPIO("New string: ","New"),show=$$yes^%ZSTEPIO("Show changed nodes <Yes>? ",1)
 . write !
 . set device=$select(show:$$output^%ZSTEPIO(),1:$principal)
 . quit:device=""
 . use device
 . if device'=$principal write $$stamp^%ZSTEPDATE(),!,"Global Change Every occurrence of:",!,">",old,"<",!,"To:",!,">",new,"<",!
 . set global=""
 . for  set global=$order(%ZG(global)) quit:global=""  do change(global,old,new,show,quiet)
 . do close^%ZSTEPIO(device)
 quit
 ;
change(global,old,new,show,quiet) new changes,node,nodes,value
 do:'quiet progress^%ZSTEPIO(global)
 set changes=0,node=$$first^%ZSTEPGBL(global)
 for nodes=0:1 quit:node=""  do:@node[old  set node=$$next^%ZSTEPGBL(global,node)
 . do:quiet&'changes progress^%ZSTEPIO(global)
 . set value=@node,@node=$$replace^%ZSTEPTEXT(value,old,new),changes=changes+$$count^%ZSTEPTEXT(value,old)
 . write:show !,node,!,"Was : ",value,!,"Now : ",@node,!
 if changes!'quiet write !!,$select(changes:changes,1:"No")," changes made in total ",nodes," nodes.",!
 quit
