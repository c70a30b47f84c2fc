scores set score("Cy")=7,score("Al")=9
 set score("Bea")=4
list set name=""
 for  set name=$order(score(name)) quit:name=""  do
 . write name," ",score(name),!
 quit
