scores set score("Cy")=7,score("Al")=9
 set score("Bea")=4
list set name=""
 set name=$order(score(name))
 write name," ",score(name),!
 quit
