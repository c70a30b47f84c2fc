linking ; ZLINK of a routine that is running
 set $etrap="write $piece($zstatus,"","",3),! halt"
 do make("old do relink^linking write ""old"",!"),^made
 view "LINK":"NORECURSIVE" write $view("LINK"),! quit
relink do make("new write ""new"",!") zlink "made.m" do ^made quit
make(line) open "made.m":newversion use "made.m" write line,! close "made.m" quit
