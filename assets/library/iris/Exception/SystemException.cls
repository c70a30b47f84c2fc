/// An error that the system raised, such as <UNDEFINED>.
Class %Exception.SystemException Extends %Exception.AbstractException
{

/// The error as $ZERROR has it.
Method AsSystemError() As %String
{
    quit:..Data="" ..Name _ ..Location
    quit ..Name _ ..Location _ $select($extract(..Data) = "^": " ", 1: " *") _ ..Data
}

Method OnAsStatus() As %Status
{
    quit $$$ERROR($$$ObjectScriptError, ..AsSystemError())
}

}
