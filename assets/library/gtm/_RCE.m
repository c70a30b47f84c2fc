%RCE ; Changes every occurrence of a string in routines
 do ask("all")
 quit
 ;
QUIET ; Names only the routines that change.
 do ask("matching")
 quit
 ;
CALL ; Changes %ZF to %ZN in the routines in %ZR.
 ; If %ZC is true, shows the changes on the open device %ZD (by default, the terminal).
 do call("all")
 quit
 ;
QCALL ; CALL and QUIET together
 do call("matching")
 quit
 ;
ask(files) new %ZR,device,job
 quit:'$$choose^%ZSTEPRTN("Routine Change Every occurrence")
 set job("find")=$$string^%ZSTEPIO("Old string: ","find")
 if job("find")="" write !,"No search string to find - no search performed",! quit
 set job("replace")=$$string^%ZSTEPIO("New string: ","New")
 write !,"Replace all occurrences of:",!,">",job("find"),"<",!,"With: ",!,">",job("replace"),"<",!
 set job("lines")=$$yes^%ZSTEPIO("Show changed lines <Yes>?: ",1)
 write !
 set device=$select(job("lines"):$$output^%ZSTEPIO(),1:$principal)
 quit:device=""
 write !
 set job("progress")=(device'=$principal)!'job("lines"),job("totals")=1
 do change(device,files,.job),close^%ZSTEPIO(device)
 quit
 ;
call(files) new job
 do ensure^%ZSTEPRTN
 set job("find")=%ZF,job("replace")=%ZN,job("lines")=$get(%ZC),(job("progress"),job("totals"))=0
 do change($select(job("lines"):$get(%ZD,$principal),1:$principal),files,.job)
 quit
 ;
change(device,files,job) new previous
 set previous=$io,job("files")=$select(job("lines"):files,1:"none")
 use device
 if device'=$principal do
 . write $$stamp^%ZSTEPDATE(),!,"Routine Change Every occurrence of:",!
 . write ">",job("find"),"<",!,"To:",!,">",job("replace"),"<",!
 do scan^%ZSTEPRTN(.job)
 use previous
 quit
