reading ; READ on files, EXCEPTION, parameters by indirection, and looking for files
 do run^lines("reading") quit
 ;;open f:newversion use f write "abcdefgh",!,1,!,2,! use f:(rewind:length=2) for i=1:1:4 read x do status^lines
 ;;use f:(rewind:width=5) read x#3 do status^lines read x#5 do status^lines close f
 ;;open f:(fixed:recordsize=5:nowrap) use f read x#2 do status^lines read x do status^lines read x do status^lines close f
 ;;open f:(readonly:exception="goto ended^reading") use f do drain^reading do status^lines close f
 ;;set how="(newversion:stream)" open f:@how:1 set how="(width=3:nowrap)" use f:@how write "abcd" do status^lines
 ;;zshow "d":shown write shown("D",$order(shown("D",""),-1)),! set how="delete" close f:@how write $zsearch(f),"|",!
 ;;set how="(command=""echo $0"":shell=""/bin/sh"")" open f:@how::"pipe" use f read x do status^lines close f
 ;;zsystem "mkdir d; touch d/a.m d/.b.m d/c.o" for  set x=$zsearch("d/*.m") quit:x=""  write $zparse(x,"name"),!
 ;;open f:(newversion:stream) use f:(width=3:nowrap) write "abcdefg",! use f:rewind for i=1:1:3 read x#2 do status^lines
drain for  read x
ended set x=x_"|"_$piece($zstatus,",",3),$ecode=""
 quit
