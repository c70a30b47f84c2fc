%RO ; Writes routines to one file, in the standard transfer format that %RI reads
 new %ZR,device,label,lines,routines,strip
 quit:'$$choose^%ZSTEPRTN("Routine Output - Save selected routines into RO file.")
 set device=$$output^%ZSTEPIO()
 quit:device=""
 read !,"Header Label: ",label
 set strip=$$yes^%ZSTEPIO("Strip comments <No>?: ",0)
 write !
 do export(device,label,strip,.lines,.routines),close^%ZSTEPIO(device),exported^%ZSTEPRTN(lines,routines)
 quit
 ;
CALL ; Writes the routines in %ZR to the open device %ZD (by default, the terminal).
 do ensure^%ZSTEPRTN,export($get(%ZD,$principal),"",0)
 quit
 ;
export(device,label,strip,lines,routines) new previous
 set previous=$io
 use device
 if label="" set label="%RO Routine Output Utility"
 set routines=$$export^%ZSTEPRTN(label,$select(strip:"code",1:"all"),.lines)
 write !!
 use previous
 quit
