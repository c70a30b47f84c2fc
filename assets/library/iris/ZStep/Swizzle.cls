/// Turns stored forms into objects, and objects into stored forms.
Class %ZStep.Swizzle [ Abstract ]
{

/// Makes the object for a reference property of `owner`, and keeps it there.
ClassMethod Property(owner As %RegisteredObject, name As %String) As %RegisteredObject
{
    set $listbuild(holds, collection, type, storedAs) = ##class(%ZStep.Shape).Of($classname(owner), name)
    set stored = $get($zslot(owner, "i%" _ name))
    if collection = "relationship" {
        set object = ##class(%RelationshipObject).%New(owner, name)
    } elseif collection '= "" {
        merge elements = $zslot(owner, "i%" _ name)
        set class = "%Collection." _ $select(collection = "list": "List", 1: "Array") _ $select(holds = "literal": "OfDT", 1: "OfObj")
        set object = $zobject("new", class), object.ElementType = storedAs
        do object.%Fill(.elements)
    } elseif stored '= "" {
        set object = ..Object(stored, storedAs)
    } elseif $case(holds, "serial": 1, "stream": 1, "dynamic": 1, : 0) && '$zclass(type, "keyword", "Abstract") {
        set object = $classmethod(type, "%New")
    } else {
        quit ""
    }
    set $zslot(owner, "r%" _ name) = object
    quit object
}

/// What a reference property holds, past any accessor.
ClassMethod Held(owner As %RegisteredObject, name As %String) As %RegisteredObject
{
    set held = $zslot(owner, "r%" _ name)
    quit $select($isobject(held): held, 1: ..Property(owner, name))
}

/// The persistent object with this id if it is open, else "".
ClassMethod InMemory(class As %String, id As %String) As %Persistent
{
    set class = ##class(%ZStep.Extent).ClassOf(class, id)
    quit $select(class = "": "", 1: $zobject("find", $listbuild("" _ id, class)))
}

/// The stored forms of a collection's elements, by key, as ids of `class`.
ClassMethod Elements(collection As %Collection.Super, class As %String, Output elements)
{
    do collection.%Elements(.elements)
    quit:(collection.ElementType=class)||'collection.%Extends("%ZStep.Objects")
    // A collection that was made elsewhere, and then assigned to the property, has forms of its own.
    set key = ""
    for {
        set object = collection.GetNext(.key)
        quit:key=""
        set:$isobject(object) elements(key) = ..Stored(object, class)
    }
}

/// The object of `class` that `stored` stands for. Without a class, `stored` is an OID.
ClassMethod Object(stored As %String, class As %String) As %RegisteredObject
{
    set oid = $select(class = "": stored, 1: $listbuild(stored, class)), class = $listget(oid, 2)
    set holds = ##class(%ZStep.Shape).Holds(class)
    quit:(holds="literal")||(holds="object") ""
    quit:holds="dynamic" $classmethod(class, "%FromJSON", $listget(oid))
    quit $classmethod(class, "%Open", oid)
}

/// The reverse of Object. A persistent object that has no id yet is stood for by the text of its OREF.
ClassMethod Stored(object As %RegisteredObject, class As %String) As %String
{
    set holds = ##class(%ZStep.Shape).Holds($classname(object))
    if holds = "persistent" {
        set stored = object.%Id()
        set:stored="" stored = "" _ object
    } elseif holds = "serial" {
        set stored = object.%Serial()
    } elseif holds = "dynamic" {
        set stored = object.%ToJSON()
    } elseif holds = "stream" {
        quit ##class(%ZStep.StoredStream).Stored(object)
    } else {
        quit ""
    }
    quit $select(class = "": $listbuild(stored, $classname(object)), 1: stored)
}

}
