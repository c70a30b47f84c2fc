%GSE ; Searches the values of globals for a string
 do ask(0)
 quit
 ;
QUIET ; Names only the globals that have the string.
 do ask(1)
 quit
 ;
ask(quiet) new %ZG,device,find,global
 write !,"Global Search for Every Occurrence",!
 set device=$$output^%ZSTEPIO()
 quit:device=""
 for  do ^%GSEL quit:'%ZG  do  quit:find=""
 . read "Find string: ",find
 . write !!
 . if find="" write !,"No string to find - no search done.",! quit
 . use device
 . if device'=$principal write $$stamp^%ZSTEPDATE(),!,"Global Search for Every occurrence",!
 . set global=""
 . for  set global=$order(%ZG(global)) quit:global=""  do search(global,find,quiet)
 . use $principal
 do close^%ZSTEPIO(device)
 quit
 ;
search(global,find,quiet) new column,matches,node,nodes
 do:'quiet column^%ZSTEPIO(global)
 set matches=0,node=$$first^%ZSTEPGBL(global)
 for nodes=0:1 quit:node=""  do:@node[find  set node=$$next^%ZSTEPGBL(global,node)
 . do:quiet&'matches column^%ZSTEPIO(global)
 . write !,node,?16
 . set column=$x,matches=matches+$$count^%ZSTEPTEXT(@node,find)
 . write @node,!,?column,$$underline^%ZSTEPTEXT(@node,find)
 if matches write !!,"Total ",matches," matches found in ",nodes," nodes.",!
 else  write:'quiet !,"No matches found in ",nodes," nodes.",!
 quit
