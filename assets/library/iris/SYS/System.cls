/// The names of this installation.
Class %SYS.System [ Abstract ]
{

ClassMethod GetInstanceName() As %String
{
    quit $piece($system, ":", 2)
}

ClassMethod GetNodeName() As %String
{
    quit $piece($system, ":")
}

ClassMethod TempDirectory() As %String
{
    quit $$$FileTempDir
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("%SYS.System." _ method)
}

}
