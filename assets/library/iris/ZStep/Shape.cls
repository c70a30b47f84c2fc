/// What the properties of a class hold, worked out once for each process.
Class %ZStep.Shape [ Abstract ]
{

/// The properties that have one value or one collection: not the calculated or multidimensional ones.
ClassMethod Properties(class As %String) As %List
{
    quit:$data(^||%ZStep.Shape(class), names)#2 names
    set names = "", all = $zclass(class, "property"), at = 0
    while $listnext(all, at, name) {
        continue:$zclass(class, "property", name, "Calculated")
        continue:$zclass(class, "property", name, "MultiDimensional")
        continue:name="%Concurrency"
        set names = names _ $listbuild(name)
    }
    set ^||%ZStep.Shape(class) = names
    quit names
}

/// `$listbuild(holds, collection, type, storedAs)` for a property.
/// `holds` is as Holds gives it. `collection` is "", "list", "array" or "relationship".
/// `storedAs` is the class that its stored form is an id of, or "" if that form is an OID.
ClassMethod Of(class As %String, name As %String) As %List
{
    quit:$data(^||%ZStep.Shape(class, name), shape) shape
    set type = $zclass(class, "property", name, "type"), holds = ..Holds(type)
    set collection = $zclass(class, "property", name, "collection")
    set:$case(..Cardinality(class, name), "many": 1, "children": 1, : 0) collection = "relationship"
    set storedAs = $select(holds = "stream": "", 1: type)
    if (holds = "persistent") || (holds = "serial") {
        set vague = (type = "%Library.Persistent") || (type = "%Library.SerialObject") || $zclass(type, "keyword", "NoExtent")
        set:vague||$zclass(class, "property", name, "parameter", "CLASSNAME") storedAs = ""
    }
    set shape = $listbuild(holds, collection, type, storedAs), ^||%ZStep.Shape(class, name) = shape
    quit shape
}

ClassMethod Collection(class As %String, name As %String) As %String
{
    quit $list(..Of(class, name), 2)
}

/// How a value of `type` is stored: "literal", "persistent", "serial", "stream", "dynamic", or
/// "object" if it cannot be.
ClassMethod Holds(type As %String) As %String
{
    quit:$zclass(type)="" "literal"
    quit:$data(^||%ZStep.Holds(type), holds) holds
    set supers = $zclass(type, "supers"), holds = "literal"
    if $listfind(supers, "%Stream.Object") {
        set holds = "stream"
    } elseif $listfind(supers, "%Library.Persistent") {
        set holds = "persistent"
    } elseif $listfind(supers, "%Library.SerialObject") || $listfind(supers, "%Collection.Super") {
        set holds = "serial"
    } elseif $listfind(supers, "%Library.DynamicAbstractObject") {
        set holds = "dynamic"
    } elseif $listfind(supers, "%Library.RegisteredObject") {
        set holds = "object"
    }
    set ^||%ZStep.Holds(type) = holds
    quit holds
}

/// "one", "many", "parent" or "children" for a relationship, else "".
ClassMethod Cardinality(class As %String, name As %String) As %String
{
    quit $zconvert($zclass(class, "property", name, "Cardinality"), "L")
}

/// The names in the value of a keyword, which is written `A` or `(A, B)`.
ClassMethod Names(keyword As %String) As %List
{
    set keyword = $translate(keyword, "()"" ")
    quit $select(keyword = "": "", 1: $listfromstring(keyword))
}

}
