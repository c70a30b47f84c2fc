/// 1 or 0.
Class %Library.Boolean Extends %DataType [ ClassType = datatype ]
{

ClassMethod IsValid(value As %String) As %Status
{
    quit:$isvalidnum(value)&&((+value=0)||(+value=1)) $$$OK
    quit $$$ERROR($$$DTNotBoolean, value)
}

ClassMethod Normalize(value As %String) As %Boolean
{
    quit ''value
}

}
