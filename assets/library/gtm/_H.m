%H ; Converts dates and times to and from the form that $HOROLOG uses
 quit
 ;
%CDS ; The day in %DT, as m/d/yyyy in %DAT
 set %DAT=$$CDS(%DT)
 quit
 ;
%CDN ; The mm/dd/[yy]yy in %DT, as a day in %DAT
 set %DAT=$$CDN(%DT)
 quit
 ;
%CTS ; The seconds in %TM, as hh:mm:ss in %TIM
 set %TIM=$$CTS(%TM)
 quit
 ;
%CTN ; The hh:mm:ss in %TM, as seconds in %TIM
 set %TIM=$$CTN(%TM)
 quit
 ;
CDS(day) set day=day\1
 quit $select(day<0:"",1:+$zdate(day,"MM")_"/"_+$zdate(day,"DD")_"/"_$zdate(day,"YEAR"))
 ;
CDN(date) quit $$day^%ZSTEPDATE($piece(date,"/"),$piece(date,"/",2),$piece(date,"/",3))
 ;
CTS(seconds) quit $select((seconds<0)!(seconds\1>86399):"",1:$zdate("1,"_(seconds\1),"24:60:SS"))
 ;
CTN(time) new hour,minute,second
 set hour=+$piece(time,":"),minute=+$piece(time,":",2),second=+$piece(time,":",3)
 if (hour<0)!(hour>23)!(minute<0)!(minute>59)!(second<0)!(second>59) quit ""
 quit hour*60+minute*60+second
