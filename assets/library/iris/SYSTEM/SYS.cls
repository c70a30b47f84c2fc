/// $SYSTEM.SYS: some special variables, as methods.
Class %SYSTEM.SYS [ Abstract ]
{

ClassMethod Horolog() As %String
{
    quit $horolog
}

ClassMethod ProcessID() As %Integer
{
    quit $job
}

ClassMethod NameSpace() As %String
{
    quit $namespace
}

ClassMethod TimeStamp() As %String
{
    quit $ztimestamp
}

ClassMethod TimeZone() As %Integer
{
    quit $ztimezone
}

ClassMethod MaxLocalLength() As %Integer
{
    quit $$$MaxLocalLength
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.SYS." _ method)
}

}
