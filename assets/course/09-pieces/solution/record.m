record set pet="Rex^dog^7"
birthday set name=$piece(pet,"^",1)
 set age=$piece(pet,"^",3)+1
 set $piece(pet,"^",3)=age
 write name," is now ",age,!
 quit
