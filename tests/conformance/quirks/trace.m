trace ; VIEW "TRACE" counts lines and calls
 view "TRACE":1:"^t"
 do work,work
 view "TRACE":0:"^t"
 set r="^t(""trace"",""work"")" write +@r,! for  set r=$query(@r) quit:r=""  write r," ",+@r,!
 quit
work ; a line without commands is not counted
 do
 . set x=1
 quit
