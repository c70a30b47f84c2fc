limits ; the depth of the stack, and the time of a transaction
 set $etrap="write $piece($zstatus,"","",3),"" "",$select($tlevel:$tlevel,1:$stack\50),! trollback:$tlevel  halt"
 if $zmaxtptime tstart  tcommit  tstart  hang:$ztrnlnm("wait") 1000 for  set x=1
deeper do deeper
