/// $SYSTEM.CLS: whether a class has a member.
Class %SYSTEM.CLS [ Abstract ]
{

/// class is a name or an OREF.
ClassMethod IsMthd(class, name As %String) As %Boolean
{
    quit ..Has(class, "method", name)
}

ClassMethod IsProp(class, name As %String) As %Boolean
{
    quit ..Has(class, "property", name)
}

ClassMethod Has(class, kind As %String, name As %String) As %Boolean [ Private ]
{
    if $isobject(class) { set class = $classname(class) }
    quit ($zclass(class) '= "") && $zclass(class, kind, name)
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.CLS." _ method)
}

}
