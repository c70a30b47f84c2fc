tracing ; a trace that is on from the start
 for count=1:1:3 do work
 view "TRACE":0 write +$get(^trace("tracing","work")),! kill ^trace quit
work quit
