pets do add("Rex","dog")
 do add("Tom","cat")
 zwrite ^pet
 quit
add(name,kind) new id
 set id=$increment(^pet)
 set ^pet(id)=name_"^"_kind
 quit
