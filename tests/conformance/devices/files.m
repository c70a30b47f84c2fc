files ; Sequential files: positions, mixed reads and writes, and what CLOSE does
 do run^lines("files") quit
 ;;open f:newversion use f do status^lines write "one",!,"two" do status^lines read x do status^lines write "three",! do status^lines close f do file^lines
 ;;open f use f do status^lines read x do status^lines read *x do status^lines read x#9 do status^lines read x,x do status^lines use f:rewind do status^lines close f
 ;;open f:append use f do status^lines read x do status^lines write "four",! use f:rewind write "1",! close f do file^lines
 ;;open f use f read x#1 write "X" read x do status^lines set k=$zkey close f write k,! do file^lines
 ;;open f:seek="4" use f read x do status^lines use f:seek="-3" read x do status^lines use f:seek="+99" do status^lines read x do status^lines close f
 ;;open f use f:seek="6" use f:truncate do status^lines close f do file^lines
 ;;open f:newversion use f write "a" use f:rewind close f do file^lines
 ;;open f:newversion use f write "a" use f:flush write "b" do status^lines close f do file^lines
 ;;open f:(newversion:nofflf) use f write "a",#,"b",#,# do status^lines close f do file^lines
 ;;open f:(newversion:fixed:recordsize=3) use f write 1,#,!,"abc",!,?5,2 do status^lines close f do file^lines
 ;;open f:(fixed:recordsize=4) use f read *x do status^lines read x#9 do status^lines set k=$zkey use f:seek="+1" read x do status^lines close f write k,!
 ;;open f:(newversion:fixed:recordsize=4:nowrap) use f write "abcdef",!,"g" close f do file^lines
 ;;open f:(newversion:fixed:recordsize=4:pad=46) use f write "a",! close f do file^lines
 ;;open f:newversion use f write 1,!,2,! use f:rewind read x close f:nodestroy open f use f read x close f write x,!
 ;;open f:newversion use f write "abcdefgh",! use f:(rewind:width=3) read x do status^lines read x#5 do status^lines read x do status^lines close f
 ;;open f:(readonly:follow) use f read x,x:.05 do status^lines read *x:0 do status^lines close f
 ;;open f:(readonly:exception="set $ecode=""""") close f open f:writeonly use f read x
 ;;close f open f:readonly use f write !
 ;;close f open "g":newversion close "g" open f close f:rename="g"
 ;;close f open f close f:replace="g" write $zsearch("f"),"|",!
 ;;open "."
 ;;open f:(recordsize=2000000)
 ;;close f open f:width=3
 ;;open f:(newversion:owner="rwx":group="r":world="") close f zsystem "ls -l f | cut -c1-10"
 ;;set x="" set n="/dev/null" open n use n do status^lines write "abc",!,1 do status^lines write $justify("",300) do status^lines read x do status^lines
 ;;use n read *x
 ;;use n do status^lines close n use "" use 0 write $io,!
 ;;open f:newversion use f write 1,!,2,! read x do status^lines close f
 ;;open f:newversion use f write 1,!,2,! use f:rewind read x#1 write "abc" do status^lines close f do file^lines
 ;;open f:::"nosuch"
