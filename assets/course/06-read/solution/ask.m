ask read "Name? ",name
 write !
 read "Age? ",age
 write !
 write name," will be ",age+1,!
 quit
