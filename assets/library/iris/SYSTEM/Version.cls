/// $SYSTEM.Version: the parts of $ZVERSION.
Class %SYSTEM.Version [ Abstract ]
{

ClassMethod GetVersion() As %String
{
    quit $zversion
}

ClassMethod GetProduct() As %String
{
    quit $piece($zversion, " ")
}

ClassMethod GetNumber() As %String
{
    if $locate($zversion, "\d+\.\d+(\.\d+)?", 1, end, number) { quit number }
    quit ""
}

ClassMethod GetMajor() As %Integer
{
    quit +$piece(..GetNumber(), ".")
}

ClassMethod GetMinor() As %Integer
{
    quit +$piece(..GetNumber(), ".", 2)
}

ClassMethod GetPoint() As %Integer
{
    quit +$piece(..GetNumber(), ".", 3)
}

ClassMethod GetOS() As %String
{
    quit $select($zversion [ "Windows": "Windows", 1: "UNIX")
}

ClassMethod IsUnicode() As %Boolean
{
    quit 1
}

ClassMethod IsBigEndian() As %Boolean
{
    quit 0
}

ClassMethod Is64Bits() As %Boolean
{
    quit 1
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.Version." _ method)
}

}
