bases ; %DH %DO %HD %HO %OD %OH
 for value="",0,1,12,255,256,-1,-128,-256,-257,"007","12abc","+5","1E3",4294967295,4294967296,-2147483649,-4294967297,"999999999999999999","18446744073709551615","-9223372036854775808","123456789012345678901234567890" do
 . write value,":"
 . for name="%DH","%DO" do
 . . write " ",@("$$FUNC^"_name_"(value)")
 . . for digits=0,1,2,20 write ",",@("$$FUNC^"_name_"(value,digits)")
 . write !
 for value="",0,"000",7,"0017",18,"ff","Ff","0xff","0X1F","1G2","G",-1,"+1"," 1",1.5,"FFFFFFFFFFFFFFFF","1777777777777777777777","123456701234567012345670123456701" do
 . write value,": ",$$FUNC^%HD(value),",",$$FUNC^%HO(value),",",$$FUNC^%OD(value),",",$$FUNC^%OH(value),!
 kill
 set (%DH,%DO)=12,(%HD,%HO)="c3",(%OD,%OH)=16
 do ^%DH,^%DO,^%HD,^%HO,^%OD,^%OH zwrite
 kill  set %DO=12 do ^%DO zwrite
 kill  set (%DH,%DO)=12,%DL=3 do ^%DH,^%DO zwrite
 kill  do INT^%DH,INT^%DO,INT^%HD,INT^%HO,INT^%OD,INT^%OH zwrite
 kill  do INT^%DH,INT^%DO,INT^%HD,INT^%HO,INT^%OD,INT^%OH zwrite
 quit
