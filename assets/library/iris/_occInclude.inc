ROUTINE %occInclude [Type=INC]
#; The standard macros. Every class has them without an Include.
#include %occStatus
#include %occErrors
#include %occMessages

#define YES 1
#define NO 0
#define NULLOREF ""
#define NULLOID ""
#define NL $char(13,10)
#define MaxStringLength 3641144
#define MaxLocalLength 3641144

#define UPPER(%text) $zconvert(%text,"U")
#define LOWER(%text) $zconvert(%text,"L")
#define ucase(%text) $zconvert(%text,"U")
#define lcase(%text) $zconvert(%text,"L")
#define QUOTE(%text) (""""_$replace(%text,"""","""""")_"""")
#define quote(%text) $$$QUOTE(%text)

#; An OID is $listbuild(id,class).
#define oidPrimary(%oid) $listget(%oid)
#define oidClassName(%oid) $listget(%oid,2)
#define oidForm(%id,%class) $listbuild(%id,%class)

#; Questions about classes.
#define comClassDefined(%class) ($zclass(%class)'="")
#define defClassDefined(%class) ($zclass(%class)'="")
#define NormalizeClassname(%class) $zclass(%class)

#; A method generator writes one line of its method.
#define GENERATE(%line) do %code.WriteLine(%line)
