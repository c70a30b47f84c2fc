disposal ; CLOSE renames and deletes in the order that is written
 set $etrap="use $principal write $piece($zstatus,"","",3),! set $ecode="""" quit"
 do rename,delete
 for name="a.old","a.new","b.old","b.new" write name," ",$zsearch(name,1)'="",! if $zsearch("",1)
 quit
rename open "a.old":newversion close "a.old":(rename="a.new":delete) quit
delete open "b.old":newversion close "b.old":(delete:rename="b.new") quit
