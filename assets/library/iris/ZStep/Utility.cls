/// $ZUTIL, by its numbers. Each has a successor in the library, which does the work.
Class %ZStep.Utility [ Abstract ]
{

ClassMethod Call(number As %Integer, arguments...) As %String
{
    set first = $get(arguments(1)), second = $get(arguments(2))
    if number = 5 {
        set:first'="" $namespace = first
        quit $select(first = "": $namespace, 1: 1)
    }
    quit:(number=12)&&(first'="") $select(second: ##class(%File).NormalizeDirectory(first), 1: ##class(%File).NormalizeFilename(first))
    quit:number=28 ##class(%ZStep.Collation).Subscript(first, $case(second, 0: "EXACT", 1: "SPACE", 3: "PLUS", 4: "MINUS", 5: "UPPER", 6: "ALPHAUP", 7: "SQLUPPER", 8: "SQLSTRING", 9: "STRING", : second))
    quit:(number=68)&&(first=40) $select(second = "": $zsetzeof(), 1: $zsetzeof(second))
    quit:(number=82)&&(first=12) $select(second = "": $zredirect(), 1: $zredirect(second))
    quit:(number=90)&&(first=10) ##class(%SYS.Namespace).Exists(second)
    quit:number=110 ##class(%SYS.System).GetNodeName()
    quit:number=140 ..File(first, second, $get(arguments(3)))
    quit:number=147 ##class(%File).NormalizeFilename(first)
    quit:(number=168)&&(first="") ##class(%File).NormalizeDirectory(".")
    quit:number=188 $now()
    quit $zunsupported("$ZUTIL(" _ number _ $select(first = "": "", 1: "," _ first) _ ")")
}

/// $ZUTIL(140). It gives 0, or an error number negated.
ClassMethod File(operation As %Integer, name As %String, other As %String) As %String [ Private ]
{
    quit:operation=1 $zfile("size", name)
    quit:operation=2 ##class(%File).GetFileDateModified(name)
    quit:operation=4 $select(##class(%File).Exists(name): 0, 1: -2)
    quit:operation=5 $zfile("delete", name)
    quit:operation=6 $zfile("rename", name, other)
    quit:operation=7 $zfile("mode", name)
    quit:operation=9 $zfile("make directory", name)
    quit:operation=10 $zfile("remove directory", name)
    do:operation'=11 $zunsupported("$ZUTIL(140," _ operation _ ")")
    do ##class(%File).CopyFile(name, other, 0, .result)
    quit result
}

ClassMethod TemporaryDirectory() As %String
{
    set probe = ##class(%File).TempFilename()
    do ##class(%File).Delete(probe)
    quit ##class(%File).GetDirectory(probe)
}

}
