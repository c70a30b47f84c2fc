locals ; %ZSHOWVTOLCL
 set $etrap="write $zstatus,! halt"
 set x=1,y(1,"a=b")=$char(1)_" ;*",*z=y,*w(1)=y,long=$justify("",40000)
 zshow "V":^saved
 kill
 kill *
 set %ZSHOWvbase="^saved"
 do ^%ZSHOWVTOLCL
 set z(2)=2
 zwrite x,y
 write $length(long),!
 quit
