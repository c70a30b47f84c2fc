characters ; the character set, bad characters and digits
 set $etrap="write $piece($zstatus,"","",3),! halt"
 write $zchset,"|",$length("é"),"|",$view("BADCHAR"),"|",$zpatnumeric,"|"
 set one="١",both="1"_one write one?1N,one?1A,"½"?1N,both?.N1"١","|"
 write $length($zchar(233)_"a"),!
