%EXP ; Raises %I to the power %J, and leaves the result in %I
 set %I=$$FUNC(%I,%J)
 quit
 ;
INT ; Asks for the numbers and writes the result.
 new number,power
 read !,"Power:  ",power,!,"Number: ",number
 write !,number," raised to ",power," is ",$$FUNC(number,power),!
 quit
 ;
FUNC(number,power) ; Returns "" for a root of a negative number.
 quit $select((number<0)&(power#1):"",1:number**power)
