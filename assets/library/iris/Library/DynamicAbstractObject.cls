/// What JSON objects and JSON arrays share: typed values, and JSON text in both directions.
Class %Library.DynamicAbstractObject Extends %RegisteredObject [ Abstract ]
{

/// The value or OREF at each position.
Property Values [ Internal, MultiDimensional ];

/// "boolean" or "null", at the positions that hold one.
Property Types [ Internal, MultiDimensional ];

/// A number as its JSON text spelled it, where we would spell it otherwise.
Property %Spellings [ Internal, MultiDimensional ];

Property %Length As %Integer [ InitialExpression = 0, Internal ];

Method %Size() As %Integer
{
    quit i%%Length
}

/// The object or array that a string or a stream of JSON describes.
ClassMethod %FromJSON(source) As %DynamicAbstractObject
{
    if $isobject(source) { set source = source.%Contents() }
    set tokens = $zjson(source), at = 0, depth = 0
    while $listnext(tokens, at, token) {
        set $listbuild(type, key, value) = token
        if type = "end" {
            set depth = depth - 1
            continue
        }
        if type = "error" { throw ##class(%Exception.General).%New(key, value, $list(token, 4)) }
        if type = "object" {
            set value = ##class(%DynamicObject).%New()
        } elseif type = "array" {
            set value = ##class(%DynamicArray).%New()
        }
        if depth { do open(depth).%Parsed(key, value, type) }
        if $isobject(value) { set open($increment(depth)) = value }
    }
    quit open(1)
}

ClassMethod %FromJSONFile(filename As %String) As %DynamicAbstractObject
{
    set file = ##class(%Stream.FileCharacter).%New(), file.TranslateTable = "UTF8"
    do file.LinkToFile(filename)
    if '##class(%File).Exists(filename) {
        throw ##class(%Exception.General).%New("Unable to open file", 5005, , filename)
    }
    quit ..%FromJSON(file)
}

/// Gives the JSON text, or writes it to a stream. Under DO it goes to the current device.
Method %ToJSON(stream As %Stream.Object) As %String
{
    set text = ..%Text()
    if $isobject($get(stream)) {
        do stream.Write(text)
        quit ""
    }
    if '$quit { write text }
    quit text
}

Method size() As %Integer
{
    quit i%%Length
}

Method isEmpty() As %Boolean
{
    quit 'i%%Length
}

Method iterator() As %Iterator.AbstractIterator
{
    quit ..%GetIterator()
}

Method toString() As %String
{
    quit ..%Text()
}

Method get(key)
{
    quit ..%Get(key)
}

Method remove(key)
{
    quit ..%Remove(key)
}

Method %DispatchGetProperty(key As %String)
{
    quit ..%Get(key)
}

Method %DispatchSetProperty(key As %String, value)
{
    do ..%Set(key, value)
}

/// Stores a value as one of the types that %Set takes.
Method %Store(position As %Integer, value, type As %String) [ Internal ]
{
    kill i%Types(position), i%%Spellings(position)
    if type = "" {
        set i%Values(position) = value
        quit
    }
    if $piece($translate(type, "<", ">"), ">") = "stream" {
        set value = value.%Contents(), $extract(type, 1, 6) = "string"
    }
    if type = "string" {
        set value = ..%AsString(value)
    } elseif type = "number" {
        set value = +value
    } elseif type = "boolean" {
        set value = ''value, i%Types(position) = type
    } elseif (type = "null") && (value = "") {
        set i%Types(position) = type
    } elseif type = "string>base64" {
        set value = $zbase64(value, "O")
    } elseif type = "string<base64" {
        set value = $zbase64(value, "I")
    } else {
        do ..%Refuse("The value cannot be stored as the type """ _ type _ """")
    }
    set i%Values(position) = value
}

/// Stores a value that was read from JSON text, where a number comes as it was spelled.
Method %StoreParsed(position As %Integer, value, type As %String) [ Internal ]
{
    if type = "number" {
        set i%Values(position) = +$translate(value, "e", "E")
        if value '= i%Values(position) { set i%%Spellings(position) = value }
        quit
    }
    set i%Values(position) = value
    if (type = "boolean") || (type = "null") { set i%Types(position) = type }
}

/// The value at a position, as one of the types that %Get takes.
Method %Fetch(position As %Integer, type As %String) [ Internal ]
{
    if type = "json" { quit ..%TextAt(position) }
    set value = i%Values(position), form = $extract(type, 1, 6), coding = $extract(type, 7, *)
    if ((form '= "string") && (form '= "stream")) || '$listfind($listbuild("", ">base64", "<base64"), coding) {
        do ..%Refuse("A value cannot be fetched as the type """ _ type _ """")
    }
    if $get(i%Types(position)) = "boolean" { set value = ..%TextAt(position) }
    set value = $case(coding, ">base64": $zbase64(value, "O"), "<base64": $zbase64(value, "I"), : ..%AsString(value))
    if form = "string" { quit value }
    set stream = $classmethod($select(coding = "<base64": "%Stream.TmpBinary", 1: "%Stream.TmpCharacter"), "%New")
    do stream.Write(value)
    quit stream
}

Method %TypeAt(position As %Integer) As %String [ Internal ]
{
    if '$data(i%Values(position), value) { quit "unassigned" }
    if $data(i%Types(position), type) { quit type }
    set kind = $zobject("kind", value)
    if kind '= "oref" { quit $select(kind = "string": kind, 1: "number") }
    quit $select(value.%IsA("%Library.DynamicObject"): "object", value.%IsA("%Library.DynamicArray"): "array", 1: kind)
}

Method %TextAt(position As %Integer) As %String [ Internal ]
{
    if '$data(i%Values(position), value) { quit "null" }
    if $data(i%Types(position), type) { quit $select(type = "null": type, value: "true", 1: "false") }
    set kind = $zobject("kind", value)
    if kind = "string" { quit """" _ $zconvert(value, "O", "JSON") _ """" }
    if kind = "oref" {
        if value.%IsA("%Library.DynamicAbstractObject") { quit value.%Text() }
        do ..%Refuse("An instance of " _ $classname(value) _ " has no JSON text")
    }
    if $data(i%%Spellings(position), spelling) { quit spelling }
    if (kind = "double") && (value '? .e1n) { do ..%Refuse(value _ " has no JSON text") }
    quit $select($extract(value) = ".": 0 _ value, $extract(value, 1, 2) = "-.": "-0" _ $extract(value, 2, *), 1: value)
}

ClassMethod %AsString(value) As %String [ Internal ]
{
    quit value _ ""
}

ClassMethod %Refuse(reason As %String) [ Internal ]
{
    throw ##class(%Exception.SystemException).%New("<ILLEGAL VALUE>", 80, , reason)
}

Method clear() As %DynamicAbstractObject
{
    quit ..%Clear()
}

Method contains(key As %String) As %Boolean
{
    quit ..%IsDefined(key)
}

}
