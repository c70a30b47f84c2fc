/// A list of literal values, counted from 1.
Class %Library.ListOfDataTypes Extends (%Collection.AbstractList, %ZStep.Values)
{

Method Insert(element As %String = "") As %Status
{
    set i%Size = i%Size + 1, i%Data(i%Size) = element
    quit $$$OK
}

/// Adds each item of a $LIST.
Method InsertList(elements As %List) As %Status
{
    for position = 1:1:$listlength(elements) {
        do ..Insert($listget(elements, position))
    }
    quit $$$OK
}

/// Adds `element` before the first one that sorts after it.
Method InsertOrdered(element As %String) As %Status
{
    for key = 1:1:i%Size + 1 {
        return:(key>i%Size)||(i%Data(key)]]element) ..InsertAt(element, key)
    }
}

/// The elements as a $LIST.
Method Serialize() As %List
{
    set list = ""
    for key = 1:1:i%Size { set list = list _ $listbuild(i%Data(key)) }
    quit list
}

}
