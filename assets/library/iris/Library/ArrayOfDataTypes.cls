/// Literal values by key.
Class %Library.ArrayOfDataTypes Extends (%Collection.AbstractArray, %ZStep.Values)
{

}
