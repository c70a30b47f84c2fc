pipes ; PIPE and FIFO devices, and ZSYSTEM
 do run^lines("pipes") quit
 ;;set p="p" open p:(command="cat":shell="/bin/sh")::"pipe" use p do status^lines write "ab",! do status^lines read x do status^lines read x:0 do status^lines read *x:0 do status^lines
 ;;use p write "cd" read x:.3 do status^lines write "e" write /eof do status^lines read x do status^lines read x do status^lines close p write $zclose,!
 ;;open p:(command="echo out; echo err >&2; exit 3":stderr="e":readonly)::"pipe" use p read x do status^lines use "e" read x do status^lines close p write $zclose,!
 ;;use "e"
 ;;open p:(command="printf abcdefg":fixed:recordsize=3:readonly)::"pipe" use p read x do status^lines read x,x do status^lines read x do status^lines read x
 ;;close p open p:(command="kill -9 $$":shell="/bin/sh")::"pipe" use p read x close p write $zclose,!
 ;;open p:(command="tr a-z A-Z":writeonly)::"pipe" use p write "shout",! close p
 ;;open p:(command="wc -c | tr -d ' '":stream:nowrap)::"pipe" use p write $justify("",50000),! write /eof read x do status^lines close p
 ;;open p:(command="nosuchprogram":parse)::"pipe"
 ;;open p:readonly::"pipe"
 ;;open p:(command="ls":shell="/nosuch")::"pipe"
 ;;open "q":fifo use "q" write "ab",!,"c" read x do status^lines read x:0 do status^lines close "q":delete write $zsearch("q"),"|",!
 ;;write "before" zsystem "echo during; exit 3" write $zsystem,$x,!
