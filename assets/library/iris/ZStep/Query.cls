/// The methods that every class query has: `Func` here is `ByNameFunc` for ByName. OWNER is the class
/// and MEMBER the query.
Class %ZStep.Query [ Abstract ]
{

Parameter OWNER;

Parameter MEMBER;

ClassMethod Func(arguments...) As %SQL.StatementResult
{
    set statement = ##class(%SQL.Statement).%New()
    do statement.%PrepareClassQuery(..#OWNER, ..#MEMBER)
    quit statement.%Execute(arguments...)
}

ClassMethod Execute(ByRef handle, arguments...) As %Status
{
    set handle = ..Func(arguments...)
    quit handle.%Status()
}

ClassMethod Fetch(ByRef handle, ByRef row As %List, ByRef atEnd As %Boolean) As %Status
{
    set atEnd = 'handle.%GetRow(.row)
    quit $$$OK
}

ClassMethod Close(ByRef handle) As %Status
{
    set handle = ""
    quit $$$OK
}

}
