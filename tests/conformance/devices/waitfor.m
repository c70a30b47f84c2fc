waitfor ; what WRITE /WAIT waits for, and on which socket
 open "server":(listen="wait.sock:LOCAL":attach="door"):5:"socket"
 open "client":(connect="wait.sock:LOCAL"):5:"socket"
 do try("0,""write"""),try("5,""read"",""door""")
 use "client" write "knock"
 do try("0,""WRITE"""),try("0,,""door"""),try("5,""READ"""),try("5,""WRITE,READ""")
 do try("0,""R"""),try("0,"""""),try("0,""READ"",""window""")
 quit
try(arguments) new $etrap set $etrap="use $principal write $piece($zstatus,"","",3,9),! set $ecode="""""
 use $principal write arguments,": "
 use "server" xecute "write /wait("_arguments_") set seen=$test_"" ""_$piece($key,""|"")"
 use $principal write $get(seen),! kill seen
 quit
