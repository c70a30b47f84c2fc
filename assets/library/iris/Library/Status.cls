/// Success or a list of errors. %SYSTEM.Status makes and reads them.
Class %Library.Status Extends %DataType [ ClassType = datatype ]
{

ClassMethod LogicalToOdbc(value As %Status) As %String
{
    quit $select(value = "": "", 1: $system.Status.GetErrorText(value))
}

}
