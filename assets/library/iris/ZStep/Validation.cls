/// Checks and normalizes the properties of an object.
Class %ZStep.Validation [ Abstract ]
{

ClassMethod Check(object As %RegisteredObject, checkSerial As %Boolean) As %Status
{
    set status = $$$OK, class = $classname(object), names = ##class(%ZStep.Shape).Properties(class), at = 0
    while $listnext(names, at, name) {
        set $listbuild(holds, collection) = ##class(%ZStep.Shape).Of(class, name)
        if $zclass(class, "property", name, "Required") || (##class(%ZStep.Shape).Cardinality(class, name) = "parent") {
            set status = $$$ADDSC(status, ..Required(object, name, holds, collection))
        }
        if (holds = "literal") && (collection = "") {
            set found = ..Literal(object, name, $get($zslot(object, "i%" _ name)))
        } elseif (holds = "literal") || ((holds = "serial") && checkSerial) {
            set found = ..Contents(object, name, collection)
        } else {
            continue
        }
        set:'found status = $$$ADDSC(status, found)
    }
    quit status
}

ClassMethod Normalize(object As %RegisteredObject)
{
    set class = $classname(object), names = ##class(%ZStep.Shape).Properties(class), at = 0
    while $listnext(names, at, name) {
        set $listbuild(holds, collection) = ##class(%ZStep.Shape).Of(class, name)
        continue:collection'=""
        if holds = "literal" {
            set value = $get($zslot(object, "i%" _ name))
            set:value'="" $zslot(object, "i%" _ name) = $method(object, name _ "Normalize", value)
        } elseif holds = "serial" {
            set embedded = $zslot(object, "r%" _ name)
            do:$isobject(embedded) embedded.%NormalizeObject()
        }
    }
}

ClassMethod Required(object As %RegisteredObject, name As %String, holds As %String, collection As %String) As %Status [ Private ]
{
    set held = ""
    set:(holds'="literal")||(collection'="") held = $zslot(object, "r%" _ name)
    if collection '= "" {
        quit:##class(%ZStep.Swizzle).Held(object,name).Count() $$$OK
    } elseif $isobject(held) {
        quit:(holds'="stream")||held.Size $$$OK
    } else {
        quit:$get($zslot(object, "i%" _ name))'="" $$$OK
        // These two are filled in by saving.
        quit:$zclass($classname(object), "property", name, "Identity") $$$OK
        quit:$zclass($classname(object), "property", name, "SqlComputed") $$$OK
    }
    set place = $classname(object) _ "::" _ name _ "(" _ object _ ",ID=" _ $listget($zobject("identity", object)) _ ")"
    quit $$$ERROR($select(collection = "": $$$PropertyValueReq, 1: $$$CollectionPropertyValueReq), place)
}

ClassMethod Literal(object As %RegisteredObject, name As %String, value As %String) As %Status [ Private ]
{
    quit:value="" $$$OK
    set status = $method(object, name _ "IsValid", value)
    quit:status $$$OK
    set place = $$$ERROR($$$DatatypeValidationFailed, $classname(object) _ ":" _ name, value)
    quit $select(status = 0: place, 1: $system.Status.EmbedStatus(status, place))
}

/// Checks an embedded object or the elements of a collection, if they are in memory.
ClassMethod Contents(object As %RegisteredObject, name As %String, collection As %String) As %Status [ Private ]
{
    set held = $zslot(object, "r%" _ name)
    quit:'$isobject(held) $$$OK
    quit:collection="" held.%ValidateObject()
    set status = $$$OK, key = ""
    for {
        set element = held.GetNext(.key)
        quit:key=""
        set found = $select($isobject(element): element.%ValidateObject(), 1: ..Literal(object, name, element))
        set status = $$$ADDSC(status, found)
    }
    quit status
}

}
