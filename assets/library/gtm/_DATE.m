%DATE ; Asks for a date and puts its $HOROLOG day in %DN
 new text
 for  read !,"Date: ",text set %DN=$$FUNC(text) quit:%DN'=""  write "  - invalid date"
 quit
 ;
INT ; Converts %DS (by default, today).
 set %DN=$$FUNC($get(%DS))
 quit
 ;
FUNC(text) ; Takes 11/22/2010, 22 Nov 2010, NOV 22, TODAY+3 and the like; returns "" for others.
 new count,day,month,word
 set text=$get(text),count=$$words^%ZSTEPTEXT(text,.word)
 if text="" quit +$horolog
 if 'count quit ""
 if $$abbreviates("TODAY",word(1)) quit $horolog+$$offset(text)
 if $$abbreviates("TOMORROW",word(1)) quit $horolog+1+$$offset(text)
 if $$abbreviates("YESTERDAY",word(1)) quit $horolog-1+$$offset(text)
 if count=2 set word(3)=$zdate($horolog,"YEAR"),count=3
 if count'=3 quit ""
 if word(2)?1.A set day=word(1),month=word(2)
 else  set month=word(1),day=word(2)
 if (day'?1.N)!(word(3)'?1.N) quit ""
 quit $$day^%ZSTEPDATE($$month(month),day,word(3))
 ;
month(word) ; The number of a month, given as a number or by name; 13 for an unknown name
 new names,number
 if word?1.N quit +word
 set names="JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER"
 for number=1:1:13 quit:$$abbreviates($piece(names," ",number),word)
 quit number
 ;
offset(text) ; The days added or taken away in TODAY+3 or TODAY-3
 set text=$translate(text," ")
 quit $piece(text,"+",2)\1-($piece(text,"-",2)\1)
 ;
abbreviates(name,word) quit $extract(name,1,$length(word))=word
