write ; WRITE: each kind of argument, when records end, and the page
 do run^lines("write") quit
 ;;write "text",1E3,-0,.50,! w "short",!
 ;;write:0 "no" write:1 "yes",! write:"1x" "numeric",!
 ;;write *72,*"105.9",*33+0," ",$x,!
 ;;write "a",?4,"b",?2,"c",?-1,"d",?"9x","e",?10.9,"f",!
 ;;write "a",#,$x,$y,!!?2,$x,$y,!
 ;;set list="""a"",?3,*66",more="@list,!" write @list,"|",@more
 ;;write /clear,/cup(1,2),/sgr(1),$x,!
 ;;xecute "write /sgr 1"
 ;;xecute "write /(1)"
 ;;use $principal:(width=6:length=3) write #,"abcdefghijklm" set x=$x_","_$y use $principal:(width=999:length=66) write !,x,!
 ;;open f:newversion use f write "ab","cd",!,*101 do status^lines close f do file^lines
 ;;open f:newversion use f write "ab",!,"c",# do status^lines write "d" close f do file^lines
 ;;open f:newversion use f write ! do status^lines write "" do status^lines close f
 ;;open f:newversion use f write "open record" zsystem "cat f; echo '|'" close f zsystem "cat f; echo '|'"
 ;;open f:newversion use f write "a" use $principal use f write "b" set $x=0 close f do file^lines
 ;;open f:newversion use f:width=4 write "abcd" do status^lines write "e" do status^lines write "fghijklmn" do status^lines close f do file^lines
 ;;open f:newversion use f:(width=4:nowrap) write "abcdefg" do status^lines write !,"h" close f do file^lines
 ;;open f:(newversion:stream) use f:(width=4:nowrap) write "abcdefg" do status^lines close f do file^lines
 ;;open f:newversion use f:length=3 write !,! do status^lines write ! do status^lines write ! do status^lines close f do file^lines
 ;;open f:newversion use f:width=4 write ?6 do status^lines close f do file^lines
 ;;open f:newversion use f:(width=4:nowrap) write ?6 do status^lines close f do file^lines
 ;;open f:newversion,"g":newversion use f:width=3 write "abcd" use "g" write !,!,"ab" do status^lines use f do status^lines close f,"g"
 ;;set x="" open f:newversion use f write $justify("",32767) do status^lines write "a" do status^lines close f
 ;;open f:(newversion:stream:nowrap) use f write $justify("",1048576) do status^lines close f:delete
 ;;open f:(command="cat")::"pipe" use f write "a",#,"b",! read x do status^lines read x do status^lines close f
 ;;open f:fifo use f write "a",#,"b",! read x do status^lines read x do status^lines close f:delete
