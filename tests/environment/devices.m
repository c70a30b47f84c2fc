devices ; the principal device's name, form feeds and sockets
 set $etrap="use $principal write $piece($zstatus,"","",3,4),! halt"
 write $principal,"|",$io,"|",$zio,"|",$zpin,"|" use 0 write $io,"|" use $zpout write $io,"|"
 for settings="newversion","(newversion:fflf)" do
 . xecute "open ""paged"":"_settings use "paged" write "a",#,"b",! use "paged":rewind
 . for count=0:1 read line quit:$zeof
 . close "paged":delete write count,"|"
 for count=1:1:3 open "sockets":(listen=count_".sock:LOCAL":attach=count:newversion)::"socket" write count
 write !
