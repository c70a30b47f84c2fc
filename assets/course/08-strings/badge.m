badge set first="Ada",last="Lovelace"
make set full=first_" "_last
 set short=first
 set size=0
 write short," (",size,")",!
 quit
