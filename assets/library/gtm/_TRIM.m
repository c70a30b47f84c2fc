%TRIM ; Copies its input to its output, without the blanks and tabs around each line
 new line
 for  read line quit:$zeof  write $$FUNC(line),!
 quit
 ;
FUNC(text,characters) ; Removes characters (by default blanks and tabs) from both ends.
 quit $$L($$R(text,.characters),.characters)
 ;
L(text,characters) ; Removes them from the left.
 new first
 for first=1:1:$length(text)+1 quit:'$$unwanted($extract(text,first),$get(characters))
 quit $extract(text,first,$length(text))
 ;
R(text,characters) ; Removes them from the right.
 new last
 for last=$length(text):-1:0 quit:'$$unwanted($extract(text,last),$get(characters))
 quit $extract(text,1,last)
 ;
unwanted(character,characters) quit $select(characters="":$char(9,32),1:characters)[character
