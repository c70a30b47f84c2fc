lines ; Helper: prints and runs each ;; line of a routine, and shows devices and files
 quit
run(routine) new index,line set x="",f="f"
 for index=1:1 set line=$text(+index^@routine) quit:line=""  do:$extract(line,1,3)=" ;;" try($extract(line,4,999))
 quit
try(code) new $etrap set $etrap="use $principal write ""  "",$piece($zstatus,"","",3),! set $ecode="""""
 use $principal write code,! xecute code
 quit
status new a,d set d=$io
 set a="  "_$zwrite(x)_" $x="_$x_" $y="_$y_" $zeof="_$zeof_" $za="_$za_" $zb="_$zwrite($zb)_" $test="_$test_" $device="_$device
 use $principal write a,! use d
 quit
file new a open "./f":(readonly:fixed:recordsize=999:chset="M") use "./f" read a close "./f" write "  ",$zwrite(a),!
 quit
