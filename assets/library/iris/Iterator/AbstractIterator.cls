/// Walks over the elements of a JSON object or array.
Class %Iterator.AbstractIterator Extends %RegisteredObject [ Abstract ]
{

Property Source [ Internal ];

Property Position [ InitialExpression = -1, Internal ];

Method %OnNew(source As %DynamicAbstractObject) As %Status
{
    set i%Source = source
    quit 1
}

/// Moves to the next assigned element. Gives 0 if there is none.
Method %GetNext(Output key, Output value, Output type As %String) As %Boolean
{
    set position = $order($zslot(i%Source, "i%Values", i%Position))
    if position = "" {
        set (key, value, type) = ""
        quit 0
    }
    set i%Position = position, key = ..KeyAt(position), value = $zslot(i%Source, "i%Values", position)
    set type = i%Source.%TypeAt(position)
    quit 1
}

Method hasNext() As %Boolean
{
    quit $order($zslot(i%Source, "i%Values", i%Position)) '= ""
}

/// The next element, as an object with its key, value and type.
Method next() As %DynamicObject
{
    if '..%GetNext(.key, .value, .type) { quit "" }
    quit {"key": (key), "value": (value), "type": (type)}
}

Method KeyAt(position As %Integer) [ Abstract, Internal ]
{
}

}
