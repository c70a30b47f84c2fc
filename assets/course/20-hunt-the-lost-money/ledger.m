ledger ; opens and audits the accounts
open new who
 for who="al","bo","cy" set ^cash(who)=100
 set ^cash("bank")=1000
 quit
audit new who,total
 set who="",total=0
 for  set who=$order(^cash(who)) quit:who=""  do
 . write who," ",^cash(who),!
 . set total=total+^cash(who)
 write "Total ",total,!
 quit
