traps ; what $ZTRAP and EXCEPTION hold
 for label="entry","code","device","lasting" do try(label) write "|"
 write ! quit
try(label) new $etrap set $etrap="write $piece($zstatus,"","",3) set $ecode=""""" do @label quit
entry new $ztrap set $ztrap="caught" do deeper write " back" quit
code set level=$zlevel new $ztrap set $ztrap="zgoto level:caught" quit:$ztrnlnm("gtm_ztrap_form")["entryref"  do deeper quit
device quit:$ztrnlnm("gtm_ztrap_form")'["a"&($ztrnlnm("gtm_ztrap_form")'["y")
 new $ztrap set $ztrap="caught" do opening write " back" quit
opening open "/no/such/file":(readonly:exception="caught") quit
lasting new $ztrap set $ztrap="write 1" do setting write $ztrap quit
setting set $ztrap="write 2" quit
deeper do failing quit
failing write 1/0 quit
caught set $ecode="" write "caught at ",$zlevel quit
