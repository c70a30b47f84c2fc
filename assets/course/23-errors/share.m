share write $$each(12,4),!
 write $$each(12,0),!
 write "done",!
 quit
each(sweets,children) ; the share
 quit sweets/children
