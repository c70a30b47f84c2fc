indicator ; When the naked indicator moves
 do try("set ^k(1,2,u)=1")
 do try("set ^(1,2,u)=1")
 do try("set ^(u)=1")
 do try("set ^k(1)=u")
 do try("set @""^k""@(1)=u")
 do try("set ^k("""")=u")
 do try("write $order(^k(1,""""),f)")
 do try("write $order(^k("""",""""),f)")
 do try("write $increment(^k(1),u)")
 do try("set @""^(2)""=$get(^a(1))")
 do try("write $get(@""^(2,3)"")")
 do try("set x=$data(^a(1)),$piece(@""^(1,2)"",""^"",2)=""x"" write ^a(1,1,2)")
 do try("write t&^a(1)&$$k")
 do try("write t&$$k&^a(1)")
 do try("write f&$increment(^a(1),$data(^b(1)))")
 do try("zwrite ^a")
 do try("merge ^k(1)=a(u)")
 do try("merge ^a(3)=^a")
 do try("merge ^k=^a("""")")
 do try("merge ^k("""")=^a(1)")
 do try("merge ^k("""",1)=u")
 do try("merge @""a""@(^a(1))=^(1) write $order(a(""""))")
 do try("set a(1)=1,a(1,1)=2 zwrite a(:),a(1,:),a(1,2)")
 quit
try(code) new (code) kill ^a,^b,^k set t=1,f=0,^a(1)=4,^a(1,2)=5,^b(1)=1
 new $etrap set $etrap="write ""<"",$piece($piece($zstatus,"","",3),""-"",3),"">"" set $ecode="""""
 write code," => " xecute code write " ",$reference,!
 quit
w(v) write "[",v,"]" quit v
k() quit $get(^k(1),1)
p(a,b) write $get(a),$get(b) quit
