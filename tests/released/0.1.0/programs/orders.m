orders ; takes orders until two empty lines
 set empty=0,dice=$random(1000000),when=$horolog,home=$ztrnlnm("DEPOT")
 open "prices.txt":readonly use "prices.txt" read heading,rate close "prices.txt"
 write heading," at ",home,", ticket ",dice," of ",when,!
ask read "item? ",item,!
 if item="" set empty=empty+1 goto ask:empty<2,done
 set empty=0,^order($increment(^order))=item
 write item," costs ",$$cost($length(item)),!
 goto ask
done set id="" for  set id=$order(^stock(id)) quit:id=""  write id,":",$piece(^stock(id),"^"),"/",$data(^stock(id))," "
 write !,$$UP^words("total")," ",^order," ",$$FUNC^%DH(255,2)," ",$get(extra,"none"),!
 read "more? ",more:0 write $test,!
 open "receipt.txt":newversion use "receipt.txt" write "orders ",^order,! close "receipt.txt"
 quit
cost(n) quit n*rate
