report do letter("Ada")
 quit
letter(name) do head
 write "Your order is here.",!
 do foot
 quit
head write "Dear ",name,",",!
foot write "Yours, the shop",!
 quit
