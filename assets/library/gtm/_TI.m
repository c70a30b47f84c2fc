%TI ; Asks for a time of day and puts its $HOROLOG seconds in %TN
 new text
 for  read !,"Time: ",text set %TN=$$FUNC(text) quit:%TN'=""  write "  - invalid time"
 quit
 ;
INT ; Converts %TS (by default, now).
 set %TN=$$FUNC($get(%TS))
 quit
 ;
FUNC(text) ; Takes 4:02 PM, 9a, 16:02, 1602, NOON and MIDNIGHT; returns "" for others.
 new count,half,hour,minute,word
 if $get(text)="" quit $$now^%ZSTEPDATE()
 set count=$$words^%ZSTEPTEXT(text,.word),half=""
 if 'count quit ""
 if word(count)?1.A set half=$extract(word(count)) kill word(count) set count=count-1
 if (half="N")!(half="M"),count<3,$get(word(1),12)=12,'$get(word(2)) quit $select(half="N":43200,1:0)
 if (count<1)!(count>2) quit ""
 set hour=word(1),minute=$get(word(2),0)
 if count=1,hour?4N set minute=hour#100,hour=hour\100
 if (hour'?1.2N)!(minute'?1.2N)!(minute>59) quit ""
 if half="" quit $select(hour*60+minute>1440:"",1:hour*60+minute*60)
 if (hour>12)!("AP"'[half) quit ""
 set hour=hour#12+$select(half="P":12,1:0)
 quit hour*60+minute*60
