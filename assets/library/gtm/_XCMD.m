%XCMD ; Executes the command line as M code
 new $etrap
 set $etrap="do fail^%XCMD"
 xecute $zcmdline
 quit
 ;
LOOP ; Executes code for each line of input: --before=/code/ --xec=/code/ --after=/code/
 ; The code finds the line in %l and its number in %NR.
 new $etrap,%l,%NR,%ZSTEPcode
 set $etrap="do fail^%XCMD"
 do options($zcmdline,.%ZSTEPcode)
 xecute $get(%ZSTEPcode("before"))
 for %NR=1:1 read %l quit:$zeof  xecute $get(%ZSTEPcode("xec"))
 xecute $get(%ZSTEPcode("after"))
 quit
 ;
options(text,code) ; Any character can stand for the slashes around the code.
 new name,slash
 for  set text=$$L^%TRIM(text) quit:text=""  do
 . set name=$$L^%TRIM($piece(text,"="),"-"),text=$piece(text,"=",2,$length(text)),slash=$extract(text)
 . if name'?1(1"before",1"xec",1"after")!($length(text,slash)<3) do usage
 . set code(name)=$piece(text,slash,2),text=$piece(text,slash,3,$length(text))
 quit
 ;
usage write "LOOP^%XCMD takes --before=/code/, --xec=/code/ and --after=/code/",!
 zhalt 1
 ;
fail ; Reports the error and exits with the low byte of its number, which must not look like success.
 use $principal
 write $$error^%ZSTEPIO(),!
 zhalt $select($zstatus#256:$zstatus#256,1:255)
