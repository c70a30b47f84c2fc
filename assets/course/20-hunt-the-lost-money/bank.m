bank do day(30)
 quit
day(sum) do open^ledger
 do move("al","bo",sum)
 do fee("cy"),interest("bo")
 do move("bo","cy",5)
 do audit^ledger
 quit
move(from,to,sum) do add(from,-sum)
 do add(to,sum)
 quit
fee(who) do move(who,"bank",2)
 quit
interest(who) new gain
 set gain=^cash(who)\10
 do add("bank",-gain)
 set ^cash(who)=gain
 quit
add(who,sum) ; change one account
 set ^cash(who)=^cash(who)+sum
 quit
