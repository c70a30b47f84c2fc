/// Bytes.
Class %Library.Binary Extends %DataType [ ClassType = datatype ]
{

Parameter MAXLEN = 50;

Parameter MINLEN;

ClassMethod IsValid(value As %String) As %Status
{
    quit ##class(%ZStep.Limits).Length(value, ..#MINLEN, ..#MAXLEN)
}

}
