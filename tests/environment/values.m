values ; the special variables and views that the environment starts
 write $system,"|",$zdateform,$zdate(60000),"|",$zquit,"|",$zmaxtptime,"|",$zprompt,"|",$zstep,"|",$zinterrupt,"|"
 write $zyerror,"|",$zerror,"|",$etrap,"|",$ztrap,"|",$zstrpllim,"|",$zmalloclim,"|",$zcompile,!
 for key="UNDEF","LVNULLSUBS","LINK","GDSCERT","STATSHARE","DMTERM","MAX_SOCKETS" write $view(key),"|"
 set $system="+" write $extract($view("FULL_BOOLEAN"),1,8),"|",$system,!
