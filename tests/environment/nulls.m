nulls ; where the empty subscript collates
 set a("")=0,a("",1)=1,a(-1)=1,a(2,"")=1,a(2,3)=1,a("b")=1
 zwrite a
 for step=1,-1 set key="" write "order" for  set key=$order(a(key),step) write:key="" ! quit:key=""  write " ",key
 set node="a" for  set node=$query(@node) quit:node=""  write node," "
 write !,$order(a(2)),"|",$order(a(2,"")),"|",$zprevious(a("b")),"|",$query(a(2,"")),!
