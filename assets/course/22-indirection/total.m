total set a(1)=5,a(2)=6,^b("x")=100
 write $$sum("a")," ",$$sum("^b"),!
 quit
sum(name) new key,sum
 set key="",sum=0
 for  set key=$order(a(key)) quit:key=""  do
 . set sum=sum+a(key)
 quit sum
