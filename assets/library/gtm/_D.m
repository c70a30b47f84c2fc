%D ; Writes today's date as dd-MON-yy, or dd-MON-yyyy if $ZDATEFORM is set
 write $$FUNC()
 quit
 ;
INT ; Puts the date in %DAT.
 set %DAT=$$FUNC()
 quit
 ;
FUNC() quit $zdate($horolog,"DD-MON-"_$select($zdateform:"YEAR",1:"YY"))
