/// What the objects that have a stored form share.
Class %Library.SwizzleObject Extends %RegisteredObject [ Abstract ]
{

/// The state when the object was last opened or saved, as %ZStep.State has it.
Property %Stored [ Internal, MultiDimensional ];

Method %IsModified() As %Boolean
{
    quit ##class(%ZStep.State).IsModified($this)
}

/// Makes the object count as changed, or as unchanged.
Method %SetModified(modified As %Boolean) As %Status
{
    kill i%%Stored
    quit:modified $$$OK
    do ##class(%ZStep.State).Capture($this, .state)
    merge i%%Stored = state
    quit $$$OK
}

/// Called when %Save comes to the object, before anything is checked. It may change the object.
Method %OnAddToSaveSet(depth As %Integer = 3, insert As %Integer = 0, callCount As %Integer = 0) As %Status
{
    quit $$$OK
}

/// Lets the classes that do the storing call a callback that is private.
Method %Notify(callback As %String, arguments...) As %Status [ Internal ]
{
    quit $method($this, callback, arguments...)
}

}
