/// The row that a …Computation method works from.
Class %Library.PropertyHelper Extends %RegisteredObject
{

/// The class and the id, with the row's state below them.
Property Row [ Internal, MultiDimensional ];

Method %OnNew(class As %String, id As %String, ByRef state) As %Status
{
    merge i%Row = state
    set i%Row = $listbuild(class, id)
    quit $$$OK
}

Method getfield(name As %String) As %String
{
    merge state = i%Row
    quit ##class(%ZStep.Computed).Field($list(state, 1), $list(state, 2), .state, name)
}

}
