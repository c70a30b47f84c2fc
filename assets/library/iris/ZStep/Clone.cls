/// The copying behind %ConstructClone.
Class %ZStep.Clone [ Abstract ]
{

/// Gives `clone` the properties of `original`.
ClassMethod Fill(clone As %RegisteredObject, original As %RegisteredObject, deep As %Integer, ByRef cloned)
{
    set class = $classname(original), names = $zclass(class, "property"), at = 0
    while $listnext(names, at, name) {
        continue:$zclass(class, "property", name, "Calculated")||(name = "%Stored")
        if $zclass(class, "property", name, "relationship") {
            do ..Relate(clone, original, name, deep, .cloned)
            continue
        }
        merge $zslot(clone, "i%" _ name) = $zslot(original, "i%" _ name)
        set:$zclass(class, "property", name, "Identity") $zslot(clone, "i%" _ name) = ""
        continue:'$zclass(class, "property", name, "reference")
        set $listbuild(holds, collection) = ##class(%ZStep.Shape).Of(class, name)
        set object = $zslot(original, "r%" _ name)
        // What is only stored so far would be shared, unless it is opened and copied.
        if '$isobject(object) && ((deep > 0) || (holds = "stream")) set object = original.%Swizzle(name)
        continue:'$isobject(object)
        if collection '= "" {
            set object = object.%ConstructClone(deep, .cloned)
        } else {
            set object = ..Referenced(object, deep, .cloned)
        }
        set $zslot(clone, "r%" _ name) = object
        set:holds="stream" $zslot(clone, "i%" _ name) = ""
    }
}

/// What a copy refers to, where the original refers to `object`.
ClassMethod Referenced(object As %RegisteredObject, deep As %Integer, ByRef cloned) As %RegisteredObject
{
    quit:(deep<0)||'$isobject(object) object
    set holds = ##class(%ZStep.Shape).Holds($classname(object))
    if holds = "stream" {
        set copy = $classmethod($classname(object), "%New")
        do copy.CopyFrom(object)
        quit copy
    }
    quit:deep||(holds = "serial") object.%ConstructClone(deep, .cloned)
    quit object
}

/// An object has one owner, so the many side of a relationship is copied only by a deep copy.
ClassMethod Relate(clone As %Persistent, original As %Persistent, name As %String, deep As %Integer, ByRef cloned) [ Private ]
{
    set related = ##class(%ZStep.Swizzle).Held(original, name)
    quit:'$isobject(related)
    if 'related.%IsA("%RelationshipObject") {
        do clone.%Relate(name, ..Referenced(related, deep, .cloned))
    } elseif deep > 0 {
        for key = 1:1:related.Count() {
            do related.GetAt(key).%ConstructClone(deep, .cloned)
        }
    }
}

}
