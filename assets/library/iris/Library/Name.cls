/// A person's name, as `Last,First`.
Class %Library.Name Extends %String [ ClassType = datatype ]
{

ClassMethod IsValid(value As %String) As %Status
{
    quit:value'?1.E1","1.E $$$ERROR($$$DTPattern, value, "1.E1"",""1.E")
    quit ##class(%ZStep.Limits).Length(value, ..#MINLEN, $select(..#TRUNCATE: "", 1: ..#MAXLEN))
}

}
