tally do count("fig 10 9 fig Pear")
 quit
count(text) new i,word,seen
 for i=1:1:$length(text," ") do
 . set word=$piece(text," ",i)
 . set seen(word)=$get(seen(word))+1
 zwrite seen
 quit
