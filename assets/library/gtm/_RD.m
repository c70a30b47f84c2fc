%RD ; Lists the routines that can be found through $ZROUTINES
SRC do ask(".m")
 quit
 ;
OBJ ; Lists object files.
 do ask(".o")
 quit
 ;
LIB ; Lists the routines whose names start with %.
 new routines
 write !,"Routine directory",!
 set routines=0
 do select^%RSEL("routines","%*",".m",1),total^%ZSTEPNAME("Total",routines,"routine")
 quit
 ;
ask(extension) new routines
 write !,"Routine directory"
 do ask^%RSEL("routines",extension,1)
 quit
