inlining ; Which literal XECUTEs get no frame of their own, and other oddities of control
 set y="a",a=1,a(1)=7,f=0
 xecute "write $stack" xecute "write $stack,@y" xecute "for i=1:1:1 write $stack" xecute "for i=1 write $stack"
 xecute "write $stack xecute ""write $stack""" xecute "write $stack kill (y,a,f)"
 write ! do orphan,trapped write $$^top(2),@$$first@(1),!
 quit
never write "never"
orphan . write "in a block that no DO opens"
 write "below it",! quit
trapped new $etrap set $etrap="write $zlevel,$piece($zstatus,"","",2,3),! set $ecode="""""
 do novalue,toomany,failing,open write $tlevel,!
 quit
novalue write $$none quit
none() quit
toomany do @"none(1)" write "goes on",! quit
failing new $ztrap set $ztrap="write 1/f" write u quit
open tstart  write 1/f
first() quit "a"
