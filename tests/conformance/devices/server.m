server ; A server that hands each connection to a JOB, and a JOB that connects by itself
 open "door":(listen="door:LOCAL":attach="listener":delimiter=$char(10)):5:"socket"
 do ask("first"),ask("second")
 job caller use "door" write /wait(30) read request:30 write $reverse(request),! read answer:30
 use $principal write request," ",answer,!
 set $etrap="write $piece($zstatus,"","",3),! set $ecode="""""
 job serve:(input="SOCKET:nosuch")
 quit
ask(word) new handle,line,name
 open "client":(connect="door:LOCAL":delimiter=$char(10)):5:"socket"
 use "door" write /wait(30) set handle=$piece($key,"|",2),name="""SOCKET:"_handle_""""
 use "door":detach=handle
 job @("serve:(input="_name_":output="_name_")")
 use "client" write word,!
 for  use "client" read line:30 quit:$zeof!'$test  use $principal write line,!
 close "client" write "sockets left: ",$zsocket("YGTMSOCKETPOOL","number"),!
 quit
serve set key=$piece($key,"|") read word:30
 write $zconvert(word,"U"),!,key," ",$principal," ",$zsocket("","howcreated",0),!
 quit
caller open "s":(connect="door:LOCAL":delimiter=$char(10)):5:"socket"
 use "s" write "hello",! read reply:30 write "got ",reply,!
 quit
