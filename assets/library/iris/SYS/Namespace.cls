/// The namespaces that there are.
Class %SYS.Namespace [ Abstract ]
{

ClassMethod Exists(name As %String) As %Boolean
{
    quit $listfind($listbuild("%SYS", "SAMPLES", "USER"), $zconvert(name, "U")) > 0
}

/// Each name becomes a subscript, whose value says that it is enabled and not remote.
ClassMethod ListAll(Output names)
{
    kill names
    for name = "%SYS", "SAMPLES", "USER" { set names(name) = $listbuild(1, 0) }
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("%SYS.Namespace." _ method)
}

}
