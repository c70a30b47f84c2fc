/// A %Status that is thrown.
Class %Exception.StatusException Extends %Exception.AbstractException
{

Property Status As %Status;

ClassMethod CreateFromStatus(status As %Status, inner As %Exception.AbstractException = "") As %Exception.StatusException
{
    set code = $piece($system.Status.GetErrorCodes(status), ",")
    set exception = ..%New("", code, "", $system.Status.GetErrorText(status), inner)
    set exception.Status = status
    quit exception
}

/// Throws `status` if it tells of an <INTERRUPT>, so that Ctrl-C is not lost in a status.
ClassMethod ThrowIfInterrupt(status As %Status) As %Status
{
    throw:$system.Status.GetErrorText(status)["<INTERRUPT>" ..CreateFromStatus(status)
    quit status
}

Method OnAsStatus() As %Status
{
    quit $select(..Status = "": ##super(), 1: ..Status)
}

Method DisplayString(level As %Integer = 0) As %String
{
    quit $system.Status.GetErrorText(..AsStatus())
}

}
