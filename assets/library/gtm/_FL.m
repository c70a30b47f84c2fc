%FL ; Lists the first line of routines and the comments that follow it
 new %ZR,device,lines,routines
 quit:'$$choose^%ZSTEPRTN("First Line Lister")
 set device=$$output^%ZSTEPIO()
 quit:device=""
 write !
 use device
 set routines=$$export^%ZSTEPRTN("Routine First Line Lister Utility","head",.lines)
 do close^%ZSTEPIO(device),exported^%ZSTEPRTN(lines,routines)
 quit
