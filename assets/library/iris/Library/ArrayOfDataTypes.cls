/// Literal values by key.
Class %Library.ArrayOfDataTypes Extends (%Collection.AbstractArray, %ZStep.Values)
{

/// Adds a key whose element is "", unless it is there.
Method Define(key As %String) As %Status
{
    quit $select(..IsDefined(key): $$$OK, 1: ..SetAt("", key))
}

}
