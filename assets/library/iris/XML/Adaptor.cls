/// Lets a class that inherits from it load. zstep does not project objects to XML.
Class %XML.Adaptor [ Abstract ]
{

Parameter XMLENABLED = 1;

Method XMLExport(arguments...) As %Status
{
    quit $zunsupported("%XML.Adaptor's XMLExport")
}

Method XMLExportToString(arguments...) As %Status
{
    quit $zunsupported("%XML.Adaptor's XMLExportToString")
}

Method XMLExportToStream(arguments...) As %Status
{
    quit $zunsupported("%XML.Adaptor's XMLExportToStream")
}

ClassMethod XMLSchema(arguments...) As %Status
{
    quit $zunsupported("%XML.Adaptor's XMLSchema")
}

ClassMethod XMLDTD(arguments...) As %Status
{
    quit $zunsupported("%XML.Adaptor's XMLDTD")
}

}
