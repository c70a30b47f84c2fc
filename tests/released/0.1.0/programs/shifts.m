shifts kill ^tally job work("a"):(output="a.log"),work("b"):(output="b.log")
 for  quit:$get(^tally("done"))=2  hang .01
 zwrite ^tally
 quit
work(who) for i=1:1:600 lock +^tally set ^tally(who)=i,^tally("last")=who lock -^tally hang:i=300 .02
 if $increment(^tally("done"))
 quit
