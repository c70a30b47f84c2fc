pay set ^cash("al")=50,^cash("bo")=0
 do move(80)
 zwrite ^cash
 quit
move(sum) ; from Al to Bo
 tstart
 set ^cash("bo")=^cash("bo")+sum
 set ^cash("al")=^cash("al")-sum
 if ^cash("al")<0 trollback  write "Refused",! quit
 tcommit
 quit
