record set pet="Rex^dog^7"
birthday set name=$piece(pet,"^",1)
 set age=0
 ; store the new age in pet here
 write name," is now ",age,!
 quit
