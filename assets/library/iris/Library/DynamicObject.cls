/// A JSON object. Its keys keep the order in which they were first set.
Class %Library.DynamicObject Extends %DynamicAbstractObject
{

/// The key at each position.
Property Keys [ Internal, MultiDimensional ];

/// The position of each key. A blank goes before the key, which may be empty.
Property %Positions [ Internal, MultiDimensional ];

Method %Get(key As %String, default = "", type As %String = "")
{
    if '$data(i%%Positions(" " _ key), position) { quit default }
    quit $select(type = "": i%Values(position), 1: ..%Fetch(position, type))
}

Method %Set(key As %String, value, type As %String = "") As %DynamicObject
{
    if $data(i%%Positions(" " _ key), position) {
        do ..%Store(position, value, type)
        quit $this
    }
    set position = $order(i%Keys(""), -1) + 1
    // A watch names a value by its key, so the value goes in last. A type that is refused leaves no key behind.
    if type '= "" { do ..%Store(position, value, type) set value = i%Values(position) kill i%Values(position) }
    set i%Keys(position) = key _ "", i%Values(position) = value, i%%Positions(" " _ key) = position, i%%Length = i%%Length + 1
    quit $this
}

/// Removes a key, and gives the value that it had.
Method %Remove(key As %String)
{
    if '$data(i%%Positions(" " _ key), position) { quit "" }
    set value = i%Values(position), i%%Length = i%%Length - 1
    kill i%%Positions(" " _ key), i%Values(position), i%Keys(position), i%Types(position), i%%Spellings(position)
    quit value
}

Method %Clear() As %DynamicObject
{
    kill i%%Positions, i%Keys, i%Values, i%Types, i%%Spellings
    set i%%Length = 0
    quit $this
}

Method %IsDefined(key As %String) As %Boolean
{
    quit $data(i%%Positions(" " _ key))
}

/// One of string, number, boolean, null, object, array, oref and unassigned.
Method %GetTypeOf(key As %String) As %String
{
    quit ..%TypeAt($get(i%%Positions(" " _ key), 0))
}

Method %GetIterator() As %Iterator.Object
{
    quit ##class(%Iterator.Object).%New($this)
}

Method put(key As %String, value, type As %String = "") As %DynamicObject
{
    quit ..%Set(key, value, type)
}

Method putAll(other As %DynamicObject) As %DynamicObject
{
    set walk = other.%GetIterator()
    while walk.%GetNext(.key, .value, .type) { do ..%Set(key, value, $case(type, "boolean": type, "null": type, : "")) }
    quit $this
}

Method containsKey(key As %String) As %Boolean
{
    quit ..%IsDefined(key)
}

Method %DispatchGetProperty(key As %String)
{
    quit $select($data(i%%Positions(" " _ key), position): i%Values(position), 1: "")
}

Method %Parsed(key As %String, value, type As %String) [ Internal ]
{
    if $data(i%%Positions(" " _ key), position) {
        kill i%Types(position), i%%Spellings(position)
    } else {
        set position = $increment(i%%Length), i%Keys(position) = key, i%%Positions(" " _ key) = position
    }
    do ..%StoreParsed(position, value, type)
}

Method %Text() As %String [ Internal ]
{
    set text = "{", comma = "", position = $order(i%Keys(""), 1, key)
    while position '= "" {
        set text = text _ (comma _ """" _ $zconvert(key, "O", "JSON") _ """:" _ ..%TextAt(position))
        set comma = ",", position = $order(i%Keys(position), 1, key)
    }
    quit text _ "}"
}

Method putIfAbsent(key As %String, value) As %DynamicObject
{
    quit $select(..%IsDefined(key): $this, 1: ..%Set(key, value))
}

}
