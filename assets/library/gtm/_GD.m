%GD ; Lists the names of globals
 new %ZG
 write !,"Global Directory",!
 set %ZG=0
 do ask^%GSEL(1)
 quit
