/// The many side of a relationship. Adding or removing a member sets that member's one side.
Class %Library.RelationshipObject Extends %ListOfObjects
{

/// The owner, until it is saved. After that OwnerOid stands for it, so that it is free to close.
Property Owner [ Internal ];

Property OwnerOid [ Internal ];

/// The members' side of the relationship.
Property Inverse [ Internal ];

/// The members that left since the last save, by number. They are saved with the owner.
Property Removed [ Internal, MultiDimensional ];

Method %OnNew(owner As %Persistent, name As %String) As %Status
{
    set i%ElementType = $zclass($classname(owner), "property", name, "type")
    set i%Inverse = $zclass($classname(owner), "property", name, "Inverse")
    set i%OwnerOid = owner.%Oid()
    if i%OwnerOid = "" {
        set i%Owner = owner
    } else {
        do ##class(%ZStep.Extent).Members(i%ElementType, i%Inverse, owner.%Id(), .ids)
        set i%Size = ids
        zkill ids
        merge i%Data = ids
    }
    quit $$$OK
}

Method Insert(member As %Persistent = "") As %Status
{
    quit:'$isobject(member) 0
    do member.%Relate(i%Inverse, $select(i%OwnerOid = "": i%Owner, 1: ##class(%Persistent).%Open(i%OwnerOid)))
    quit $$$OK
}

/// The order of the members is not kept, so this is Insert.
Method InsertAt(member As %Persistent = "", key As %Integer = "") As %Status
{
    quit ..Insert(member)
}

Method SetAt(member As %Persistent = "", key As %Integer = "") As %Status
{
    do ..RemoveAt(key)
    quit ..Insert(member)
}

Method RemoveAt(key As %Integer = "", Output removed As %Boolean) As %Persistent
{
    set member = ..GetAt(key), removed = $isobject(member)
    do:removed member.%Relate(i%Inverse, "")
    quit member
}

Method Clear() As %Status
{
    for key = i%Size:-1:1 {
        do ..RemoveAt(key)
    }
    quit $$$OK
}

Method IsEmpty() As %Boolean
{
    quit 'i%Size
}

Method %Attach(member As %Persistent) [ Internal ]
{
    set i%Size = i%Size + 1
    do ..%Put(i%Size, member)
    kill i%Removed(+member)
}

Method %Detach(member As %Persistent) [ Internal ]
{
    set key = $select(member.%Id() = "": ..FindOref(member), 1: ..FindObjectId(member.%Id()))
    do:key'="" ..%CloseGap(key)
    set:member.%Id()'="" i%Removed(+member) = member
}

/// Called once a save of the owner is committed.
Method %Saved(owner As %Persistent) [ Internal ]
{
    set i%OwnerOid = owner.%Oid(), i%Owner = ""
    kill i%Removed
}

}
