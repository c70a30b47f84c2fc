/// The root of all that can be thrown.
Class %Exception.AbstractException Extends %RegisteredObject [ Abstract ]
{

Property Name As %String(MAXLEN = "");

Property Code As %String(MAXLEN = "");

Property Location As %String(MAXLEN = "");

Property Data As %String(MAXLEN = "");

/// The exception that led to this one.
Property InnerException As %Exception.AbstractException;

Method %OnNew(name As %String = "", code As %String = "", location As %String = "", data As %String = "", inner As %Exception.AbstractException = "") As %Status
{
    set i%Name = name, i%Code = code, i%Location = location, i%Data = data, ..InnerException = inner
    quit $$$OK
}

/// The name, code, location and data, with blanks between them.
Method DisplayString(level As %Integer = 0) As %String
{
    set text = ..Name _ " " _ ..Code _ " " _ ..Location _ $select(..Data = "": "", 1: " " _ ..Data)
    quit:'$isobject(..InnerException) text
    quit text _ $char(13, 10) _ ..InnerException.DisplayString(level + 1)
}

Method OutputToDevice(level As %Integer = 0)
{
    write ..DisplayString(level), !
}

Method OutputToStream(stream As %Stream.Object, level As %Integer = 0)
{
    do stream.WriteLine(..DisplayString(level))
}

/// This exception and those that led to it, as one status.
Method AsStatus() As %Status
{
    quit:'$isobject(..InnerException) ..OnAsStatus()
    quit $system.Status.AppendStatus(..OnAsStatus(), ..InnerException.AsStatus())
}

/// This exception alone, as a status. Subclasses override it.
Method OnAsStatus() As %Status
{
    quit $$$ERROR($$$GeneralException, ..Name, ..Code, ..Data)
}

Method AsSQLCODE() As %Integer
{
    quit ..OnAsSQLCODE()
}

Method OnAsSQLCODE() As %Integer
{
    quit -400
}

Method AsSQLMessage() As %String
{
    quit ..OnAsSQLMessage()
}

Method OnAsSQLMessage() As %String
{
    quit ..DisplayString()
}

/// Adds the exception to the application error log, `^ERRORS(day,n)`.
Method Log()
{
    set day = +$horolog, entry = $increment(^ERRORS(day))
    set ^ERRORS(day, entry, "*STACK", 0, "V", "$ZE") = ..DisplayString()
    set ^ERRORS(day, entry, "*STACK", 0, "V", "$H") = $horolog
}

}
