/// An SQLCODE that is thrown. Code holds it, and Data its message.
Class %Exception.SQL Extends %Exception.AbstractException
{

ClassMethod CreateFromSQLCODE(sqlcode As %Integer, message As %String = "") As %Exception.SQL
{
    quit ..%New("SQLCODE", sqlcode, "", message)
}

Method OnAsStatus() As %Status
{
    quit $$$ERROR($$$SQLCode, ..Code, ..Data)
}

Method OnAsSQLCODE() As %Integer
{
    quit ..Code
}

Method OnAsSQLMessage() As %String
{
    quit ..Data
}

Method DisplayString(level As %Integer = 0) As %String
{
    quit $system.Status.GetErrorText(..AsStatus())
}

}
