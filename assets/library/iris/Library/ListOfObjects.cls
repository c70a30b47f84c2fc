/// A list of objects, counted from 1.
Class %Library.ListOfObjects Extends (%Collection.AbstractList, %ZStep.Objects)
{

Method InsertObjectId(id As %String) As %Status
{
    quit ..SetObjectIdAt(id, ..Count() + 1)
}

Method InsertObject(oid As %List) As %Status
{
    quit ..SetObjectAt(oid, ..Count() + 1)
}

}
