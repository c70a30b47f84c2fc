utflines ; What ends a line of UTF-8, and the padding of fixed records
 do run^lines("utflines") quit
 ;;open f:newversion use f write "a",$char(13,10),"b",$char(13),"c",$char(133),"d",$char(8232),"e",$char(8233),"f",$char(12),"g",$char(11),! close f
 ;;open f:readonly use f for i=1:1:8 read x do status^lines
 ;;use f:rewind for i=1:1:4 read *x do status^lines
 ;;close f open f:(command="printf 'a\r\nb\r\n'":readonly)::"pipe" use f for i=1:1:3 read x do status^lines
 ;;close f open f:(newversion:fixed:recordsize=5) use f write "é",!,"b c ",!,"abcde",!,"x",! close f do file^lines
 ;;open f:(fixed:recordsize=5) use f for i=1:1:6 read x do status^lines
 ;;use f:rewind for i=1:1:7 read x#2 do status^lines
 ;;close f open f:newversion use f:(width=3:nowrap) write ?5,*9 close f do file^lines
 ;;open f:(newversion:chset="UTF-16") use f write "abc",! use f:rewind write "d",! close f open f:chset="UTF-16" use f read x do status^lines close f
