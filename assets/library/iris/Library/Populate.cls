/// Fills an extent with random objects. A property's POPSPEC parameter says how its values are made:
/// a method of %PopulateUtils, `##class(Name).Method()`, or `.Method()` of the object, and for a
/// collection then `:n` for its greatest size. Without one, its name or its type decides.
Class %Library.Populate [ Abstract ]
{

/// Tries to save `count` objects, and gives how many it did. With `keep` set to 1, `objects(n)` holds them.
ClassMethod Populate(count As %Integer = 10, verbose As %Boolean = 0, keep As %Integer = 0, ByRef objects, ignored...) As %Integer
{
    set saved = 0
    for n = 1:1:count {
        set object = ..PopulateSerial()
        continue:'$isobject(object)
        set status = object.%Save()
        if status {
            set saved = saved + 1
            set:keep objects(saved) = object
        } elseif verbose {
            do $system.Status.DisplayError(status)
        }
    }
    write:verbose !, saved, " of ", count, " objects of ", $classname(), " were saved.", !
    quit saved
}

/// A new object with random values, or "" if its %OnNew or OnPopulate refuses.
ClassMethod PopulateSerial() As %RegisteredObject
{
    set object = ..%New()
    quit:'$isobject(object) ""
    do ##class(%ZStep.Populating).Fill(object)
    quit $select(object.OnPopulate(): object, 1: "")
}

/// Called on each object once it has its values. An error status drops the object.
Method OnPopulate() As %Status
{
    quit $$$OK
}

}
