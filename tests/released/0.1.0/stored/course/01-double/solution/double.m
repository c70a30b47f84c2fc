double read "Number? ",n
 set twice=n*2
 write !,"Twice that is ",twice,!
 quit
