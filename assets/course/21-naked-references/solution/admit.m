admit do save(7,"Ada",36)
 zwrite ^person,^log
 quit
save(id,name,age) ; one person
 set ^person(id,"name")=name
 do log("saved")
 set ^person(id,"age")=age
 quit
log(text) set ^log(id,"note")=text
 quit
