reading ; Which operands GT.M reads, and in what order
 do try("write $get(a(u)),$data(a(u)),$order(a(u)),$query(a(u)),$next(a(u)) kill a(u) merge b=a(u)")
 do try("set a(1)=1 write $get(a(2,u),""none"") write $get(a(u))")
 do try("write $order(a(u,""""),-1)")
 do try("write $name(a(1,u),1)")
 do try("set v=2 write $get(v,u)")
 do try("set a(1)=1,a(3)=1 write $order(a(3),""-1x"")")
 do try("write f&$select(t:$$w(1)),f&$$w(2)")
 do try("write t!$select(f:1)")
 do try("do p($$w(1)):$$w(0)")
 do try("set x=1,b(2)=1 merge a(x)=b($increment(x)) write $order(a(""""))")
 do try("merge @""a""@($$w(1))=b($$w(2))")
 do try("set x=1 write $increment(a($get(x)),$increment(x)),$order(a(""""))")
 do try("write ""a""_$$w(1),(""b""_$$w(2))")
 do try("set $extract(a,2,0)=u write $data(a)")
 do try("write 1<=2,2>=3,2<=2")
 do try("set x=""007"",y=1E6 write x#y,"" "",""007""#1E6")
 do try("set x=999999999999999999,y=1E6 write -x#y")
 quit
try(code) new (code) kill ^a,^b,^k set t=1,f=0,^a(1)=4,^a(1,2)=5,^b(1)=1
 new $etrap set $etrap="write ""<"",$piece($piece($zstatus,"","",3),""-"",3),"">"" set $ecode="""""
 write code," => " xecute code write " ",$reference,!
 quit
w(v) write "[",v,"]" quit v
k() quit $get(^k(1),1)
p(a,b) write $get(a),$get(b) quit
