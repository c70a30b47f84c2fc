%ZSTEPGBL ; Shared by the utilities: walking through a global
 quit
 ;
first(root) ; The first node with a value at or under root; "" if there is none
 quit $select($data(@root)#2:root,1:$$next(root,root))
 ;
next(root,node) ; The node with a value that follows node; "" once that is no longer under root
 set node=$query(@node)
 if node="" quit ""
 quit $select($name(@node,$qlength(root))=root:node,1:"")
 ;
zwrite(node) ; A node as ZWRITE shows it
 quit node_"="_$zwrite(@node)
 ;
totals(nodes,globals) quit $$plural^%ZSTEPTEXT(nodes,"node")_" in "_$$plural^%ZSTEPTEXT(globals,"global")_"."
