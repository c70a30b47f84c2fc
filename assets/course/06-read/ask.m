ask read "Name? ",name
 write !
 ; ask for the age here
 write name," will be ",0,!
 quit
