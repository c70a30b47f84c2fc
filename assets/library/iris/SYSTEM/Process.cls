/// $SYSTEM.Process: the settings of this process, and its end.
Class %SYSTEM.Process [ Abstract ]
{

/// Whether the end of a file sets $ZEOF in place of <ENDOFFILE>. Gives the setting as it was.
ClassMethod SetZEOF(flag As %Boolean) As %Boolean
{
    quit $select($data(flag): $zsetzeof(flag), 1: $zsetzeof())
}

ClassMethod NameSpace() As %String
{
    quit $namespace
}

ClassMethod UserName() As %String
{
    quit $username
}

/// Ends this process with an exit status.
ClassMethod Terminate(process As %Integer = {$job}, status As %Integer = 1)
{
    do:process'=$job $zunsupported("ending another process")
    zhalt status
}

/// A reference always keeps its namespace here.
ClassMethod RefInKind(strips As %Boolean = 0) As %Boolean
{
    do:strips $zunsupported("stripping the namespace from the results of $QUERY and $NAME")
    quit 0
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.Process." _ method)
}

}
