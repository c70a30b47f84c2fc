locals ; undefined variables, empty subscripts and QUIT
 for code="write ""["",none,^none,""]""","set a("""")=1","set b(1)=1 write b("""")","do value" do try(code) write "|"
 write ! job child:(output="child.out") for  quit:$get(^done)'=""  hang .01
 write ^done,! kill ^done quit
try(code) new $etrap set $etrap="write $piece($zstatus,"","",3) set $ecode=""""" xecute code quit
value quit 1
child set ^done=$view("UNDEF")_$view("LVNULLSUBS") quit
