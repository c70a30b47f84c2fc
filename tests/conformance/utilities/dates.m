dates ; %D %DATE %H %T %TI %TO
 for text="11/22/2010","1/5/98","1/5/02","3 MAR 2001","mar 3, 2001","March 3 2001","3mar2001","mar32001","3 MA 2001","3 J 2001","3 marx 2001","22-Nov-2002","11-22-2002","2/29/2000","2/29/1900","2/30/2001","4/31/2001","13/1/2001","0/1/2001","1/0/2001","1/32/2001","1/1/1841","12/31/1840","12/31/9999","1/1/5","1/1/12345"," 1/1/2001","1//1//2001","1/1/2001 x","01012001","010101","junk",5,"1.2.2003","2001-02-03" do
 . write text,": ",$$FUNC^%DATE(text),!
 for text="","t","T+1","today-3","tod","tom","TOMORROW","y","yesterday","to","t+","tom+1","y-1","t 1","tx","t + 2" do
 . set day=$$FUNC^%DATE(text) write text,": ",$select(day>9:day-$horolog,1:"["_day_"]"),!
 write $$FUNC^%DATE("11/22")=$$FUNC^%DATE("11/22/"_$zdate($horolog,"YEAR")),$$FUNC^%DATE("22 nov")=$$FUNC^%DATE("11/22"),!
 for text="10/20/2002","10/20/02","1/1/1841","12/31/1840","2/29/1900","2/30/2001","14/1/2001","0/0/2001","1/32/2001","1/1/5","junk","" write text,": ",$$CDN^%H(text),!
 for day=0,1,21608,58073,58074,62019,"62019,5",-1,"" write day,": ",$$CDS^%H(day),!
 for time=0,1,59,60,3599,3600,43199,43200,46800,63678,86399,"",61.5 set %TN=time do ^%TO write time,": ",$$CTS^%H(time)," ",%TS,!
 write $$CTS^%H(86400),",",$$CTS^%H(-1),!
 for text="17:41:18","1:2:3","1:2",5,"","25:61:61","24:00:00","junk","1:00 PM" write text,": ",$$CTN^%H(text),!
 for text="4:02 PM","8:30AM","8:30a","8:30 p","12:00 AM","12:00 PM","12:30am","0:30 AM","13:00 PM","13:00","9:00","9:5","9:60","9:00:30","9:00:30 PM",1900,"0830",830,2400,2359,2500,1260,9,12,"9 PM","9p","830p","n","NOON","m","midnight","MIDNITE","mx","junk","24:00"," 9:00","9:00 x","12 n",-1 write text,": ",$$FUNC^%TI(text),!
 kill  set %DT=62047,%TM=63678 do %CDS^%H,%CTS^%H zwrite
 kill  set %DT="10/20/2002",%TM="17:41:18" do %CDN^%H,%CTN^%H zwrite
 kill  set %DS="2/8/2018",%TS="8:30AM" do INT^%DATE,INT^%TI zwrite
 kill  do ^%DATE,^%TI zwrite
 kill  do ^%DATE,^%TI zwrite
 kill  do INT^%DATE,INT^%TI write %DN=+$horolog,%TN?1.5N,$data(%DS),$data(%TS),!
 kill  do INT^%D,INT^%T write %DAT?1.2N1"-"3U1"-"2.4N,%DAT=$$FUNC^%D,%TIM?1.2N1":"2N1" "1U1"M",$$FUNC^%T?1.2N1":"2N1" "1U1"M",!
 quit
