share write $$each(12,4),!
 write $$each(12,0),!
 write "done",!
 quit
each(sweets,children) ; the share
 new $etrap
 set $etrap="set $ecode="""" quit ""none"""
 quit sweets/children
