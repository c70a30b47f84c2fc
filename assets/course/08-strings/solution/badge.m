badge set first="Ada",last="Lovelace"
make set full=first_" "_last
 set short=$extract(first)_". "_last
 set size=$length(full)
 write short," (",size,")",!
 quit
