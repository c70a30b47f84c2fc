utffiles ; Files in UTF-8 mode: byte order marks, UTF-16 and fixed records
 do run^lines("utffiles") quit
 ;;open f:(newversion:chset="UTF-16") use f write "é😀",!,"b" close f do file^lines
 ;;open f:(readonly:chset="UTF-16") use f read *x do status^lines read x do status^lines read x do status^lines close f
 ;;open f:(newversion:chset="M") use f write *255,*254,*97,*0,*10,*0 set $x=0 close f open f:chset="UTF-16" use f read x do status^lines close f
 ;;open f:(newversion:chset="M") use f write *239,*187,*191,"a",!,*255,! close f open f use f read x do status^lines read x
 ;;set x="" close f open f:(newversion:fixed:recordsize=5:pad=".") use f write "é中文a",!,"b" do status^lines close f do file^lines
 ;;open f:(fixed:recordsize=5:pad=".") use f read x do status^lines read x#1 do status^lines read x do status^lines read x do status^lines read x do status^lines close f
 ;;open f:(newversion:recordsize=5) use f write "éééé中" do status^lines close f do file^lines
 ;;open f:newversion use f:width=3 write "中文ab" do status^lines close f do file^lines
 ;;open f:newversion use f write "中文字",! use f:rewind read x#2 do status^lines use f:width=4 read x do status^lines use f:rewind read x do status^lines close f
 ;;open f:chset="nosuch"
