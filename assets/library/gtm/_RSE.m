%RSE ; Searches routines for a string
 do ask("all")
 quit
 ;
QUIET ; Names only the routines that have the string.
 do ask("matching")
 quit
 ;
CALL ; Searches the routines in %ZR for %ZF, and reports on the open device %ZD (by default, the terminal).
 do call("all")
 quit
 ;
QCALL ; CALL and QUIET together
 do call("matching")
 quit
 ;
ask(files) new %ZR,device,job
 quit:'$$choose^%ZSTEPRTN("Routine Search for Every occurrence")
 set job("find")=$$string^%ZSTEPIO("Find string: ","find")
 if job("find")="" write !,"No search string to find - no search performed",! quit
 write !,"Find all occurrences of:",!,">",job("find"),"<",!
 set device=$$output^%ZSTEPIO()
 quit:device=""
 write !
 set job("files")=files,job("progress")=device'=$principal,job("totals")=1
 do search(device,.job),close^%ZSTEPIO(device)
 quit
 ;
call(files) new device,job
 do ensure^%ZSTEPRTN
 set device=$get(%ZD,$principal),job("find")=%ZF,(job("progress"),job("totals"))=0
 set job("files")=$select(device=$principal:"none",1:files)
 do search(device,.job)
 quit
 ;
search(device,job) new previous
 set previous=$io
 use device
 if device'=$principal write $$stamp^%ZSTEPDATE(),!,"Routine Search for Every occurrence of:",!,">",job("find"),"<",!
 do scan^%ZSTEPRTN(.job)
 use previous
 quit
