/// The methods that every property has, unless its type has them: `Get` here is `NameGet` for Name.
/// OWNER is the class and MEMBER the property.
Class %ZStep.Property [ Abstract ]
{

Parameter OWNER;

Parameter MEMBER;

ClassMethod IsValid(value As %String) As %Status
{
    quit $$$OK
}

ClassMethod Normalize(value As %String) As %String
{
    quit value
}

ClassMethod LogicalToDisplay(value As %String) As %String
{
    quit value
}

ClassMethod DisplayToLogical(value As %String) As %String
{
    quit value
}

ClassMethod LogicalToOdbc(value As %String) As %String
{
    quit value
}

ClassMethod OdbcToLogical(value As %String) As %String
{
    quit value
}

Method Get() As %String
{
    quit $property($this, ..#MEMBER)
}

Method Set(value As %String) As %Status
{
    set $property($this, ..#MEMBER) = value
    quit $$$OK
}

/// The value in the database, whatever an object in memory holds.
ClassMethod GetStored(id As %String) As %String
{
    set class = ##class(%ZStep.Extent).ClassOf(..#OWNER, id)
    quit:class="" ""
    do ##class(%ZStep.Row).Read(class, id, .state)
    quit ##class(%ZStep.Row).Packed(class, ..#MEMBER, .state)
}

Method IsModified() As %Boolean
{
    quit:'$zclass($classname($this), "property", "%Stored") 1
    merge stored = $zslot($this, "i%%Stored")
    do ##class(%ZStep.State).Capture($this, .state)
    quit '$data(stored) || ##class(%ZStep.State).Differs(..#MEMBER, .state, .stored)
}

/// The id of the object referred to, without opening it.
Method GetObjectId(force As %Boolean = 0) As %String
{
    set object = $zslot($this, "r%" _ ..#MEMBER)
    quit:$isobject(object) object.%Id()
    set stored = $get($zslot($this, "i%" _ ..#MEMBER))
    quit $select($list(##class(%ZStep.Shape).Of(..#OWNER, ..#MEMBER), 4) = "": $listget(stored), 1: stored)
}

/// Refers to an object by its id, without opening it.
Method SetObjectId(id As %String) As %Status
{
    set $listbuild(holds, collection, type, storedAs) = ##class(%ZStep.Shape).Of(..#OWNER, ..#MEMBER)
    // An owner that is open has to learn of its new member.
    set owner = $select($zclass(..#OWNER, "property", ..#MEMBER, "relationship"): ##class(%ZStep.Swizzle).InMemory(type, id), 1: "")
    set $property($this, ..#MEMBER) = owner
    set:id'="" $zslot($this, "i%" _ ..#MEMBER) = $select(storedAs = "": $listbuild(id, type), 1: id)
    quit $$$OK
}

/// The OID of the object referred to.
Method GetObject(force As %Boolean = 0) As %List
{
    set object = $property($this, ..#MEMBER)
    quit $select($isobject(object): object.%Oid(), 1: "")
}

Method SetObject(oid As %List) As %Status
{
    set storedAs = $list(##class(%ZStep.Shape).Of(..#OWNER, ..#MEMBER), 4)
    set $property($this, ..#MEMBER) = ""
    set $zslot($this, "i%" _ ..#MEMBER) = $select(storedAs = "": oid, 1: $listget(oid))
    quit $$$OK
}

/// The object referred to, if it has been opened through this property.
Method GetSwizzled(force As %Boolean = 0) As %RegisteredObject
{
    quit $zslot($this, "r%" _ ..#MEMBER)
}

/// Refers to a new object of the property's type, and gives it.
Method NewObject() As %RegisteredObject
{
    set object = $classmethod($zclass(..#OWNER, "property", ..#MEMBER, "type"), "%New")
    set $property($this, ..#MEMBER) = object
    quit object
}

}
