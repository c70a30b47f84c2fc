double read "Number? ",n
 set twice=n_n
 write !,"Twice that is ",twice,!
 quit
