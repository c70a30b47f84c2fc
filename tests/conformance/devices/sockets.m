sockets ; SOCKET devices, over a local socket
 do run^lines("sockets") quit
 ;;set s="s",c="c" open s::1:"socket" use s do status^lines read x:0
 ;;open s:(listen="door:LOCAL":attach="l":delimiter=$char(13,10)_":"_$char(10)):1:"socket" use s write /listen(2) set k=$key write /wait(0) do status^lines use $principal write k,!
 ;;open c:(connect="door:LOCAL":attach="cl":delimiter=$char(10):ioerror="trap"):1:"socket" use c set k=$key use $principal write k,!
 ;;use s write /wait(1) do status^lines use $principal write $zsocket(s,"number"),$zsocket(s,"currentindex"),$zsocket(s,"howcreated",1),$zsocket(s,"parent",1),$zsocket(s,"state",0),!
 ;;use c write "ab",!,"cd",#,?4,*65,! do status^lines use s write /wait(1) read x do status^lines read x#2 do status^lines read *x do status^lines read x:1 do status^lines read x:0 do status^lines read *x:0 do status^lines
 ;;use c write "xyz" use s read x:.1 do status^lines write 1,! use c read x do status^lines
 ;;use c write "a",!,"b",! use s read *x,*x do status^lines read x#5 do status^lines
 ;;use c write $justify("",300),! do status^lines use s read x set x=$length(x) do status^lines
 ;;use s:nodelimiter use c write "xyz",! use s read x do status^lines
 ;;use c:(width=3:delimiter="|":zff="F") write "abcdefg",# do status^lines use s read x:1 do status^lines
 ;;use s:delimiter="|" write "ab" use c read x#2 do status^lines write "z" do status^lines use s read x#1 use s:nodelimiter
 ;;use s:socket="nosuch"
 ;;use s write /nosuch
 ;;use c write "last" close c use s read x:1 do status^lines read x:1 do status^lines
 ;;use s:ioerror="trap" read x:1
 ;;use s write 1
 ;;use s:detach="l" use $principal write $zsocket(s,"number") use s:attach="l" use $principal write $zsocket(s,"number"),$zsocket(s,"currentindex"),!
 ;;close s:socket="l" write $zsocket(s,"number"),! close s write $zsearch("door"),"|",!
 ;;open c:(connect="door:LOCAL"):0:"socket" write $test,!
 ;;open c:(connect="x:nosuch"):0:"socket"
 ;;open c:(connect="x:TCP"):0:"socket"
