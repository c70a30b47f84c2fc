/// The work of %JSON.Adaptor. A failure is thrown.
Class %ZStep.JSON [ Abstract ]
{

ClassMethod Export(object As %JSON.Adaptor) As %DynamicObject
{
    set class = $classname(object), json = {}, names = $zclass(class, "property"), at = 0
    while $listnext(names, at, name) {
        continue:'..Includes(class, name, "OUTPUTONLY")
        set field = ..Field(class, name), value = $property(object, name), form = ..Form(class, name)
        set collection = $zclass(class, "property", name, "collection")
        if $select(collection '= "": value.Count(), form [ "stream": $isobject(value) && value.Size, 1: value '= "") {
            if collection '= "" { set value = ..Elements(value, collection, form), form = "dynamic" }
            do ..Put(json, field, value, form)
        } elseif (form = "string") && (collection = "") && ..Setting(class, name, "%JSONIGNORENULL") {
            do json.%Set(field, "")
        } elseif ..Setting(class, name, "%JSONNULL") {
            if collection = "" { do json.%Set(field, "", "null") } else { do json.%Set(field, ..Elements(value, collection, form)) }
        }
    }
    quit json
}

ClassMethod Import(object As %JSON.Adaptor, json As %DynamicObject)
{
    set class = $classname(object), names = $zclass(class, "property"), at = 0
    while $listnext(names, at, name) { set properties(" " _ ..Field(class, name)) = name }
    set walk = json.%GetIterator()
    while walk.%GetNext(.field, .value, .type) {
        set name = $get(properties(" " _ field))
        if (name = "") || '..Includes(class, name, "INPUTONLY") {
            continue:$parameter(class, "%JSONIGNOREINVALIDFIELD")||((name '= "") && ..Includes(class, name, "OUTPUTONLY"))
            do ..Refuse(field)
        }
        continue:$zclass(class, "property", name, "Calculated")
        set collection = $zclass(class, "property", name, "collection")
        if collection = "" {
            set $property(object, name) = ..Imported(object, name, value, type)
            continue
        }
        set elements = $property(object, name)
        do elements.Clear()
        continue:type="null"
        if type '= $select(collection = "list": "array", 1: "object") { do ..Refuse(field) }
        set inner = value.%GetIterator()
        while inner.%GetNext(.key, .element, .type) {
            set element = ..Imported(object, name, element, type)
            if collection = "list" { do elements.Insert(element) } else { do elements.SetAt(element, key) }
        }
    }
}

ClassMethod Elements(elements, collection As %String, form As %String) As %DynamicAbstractObject [ Private ]
{
    set json = $select(collection = "list": [], 1: {}), key = ""
    for {
        set element = elements.GetNext(.key)
        quit:key=""
        do ..Put(json, $select(collection = "list": json.%Size(), 1: key), element, form)
    }
    quit json
}

ClassMethod Put(json As %DynamicAbstractObject, key, value, form As %String) [ Private ]
{
    if value = "" {
        do json.%Set(key, "", "null")
        quit
    }
    set value = $case(form,
        "OBJECT": ..Export(value), "ID": value.%Id(), "OID": $classname(value) _ "," _ value.%Id(),
        "date": $zdate(value, 3), "time": $ztime(value) _ "Z", "timestamp": $translate(value, " ", "T") _ "Z",
        "list": $listtostring(value), "string": $select(value = $char(0): "", 1: value), : value)
    do json.%Set(key, value, $case(form,
        "boolean": form, "number": form, "stream": form, "binary stream": "stream>base64", "binary": "string>base64",
        "OBJECT": "", "dynamic": "", : "string"))
}

/// What a property, or one of its elements, holds for a JSON value.
ClassMethod Imported(object As %JSON.Adaptor, name As %String, value, type As %String) [ Private ]
{
    if type = "null" { quit "" }
    set class = $classname(object), form = ..Form(class, name), target = $zclass(class, "property", name, "type")
    set fits = $case(form, "OBJECT": type = "object", "dynamic": $isobject(value), "boolean": type = form,
        "number": $isvalidnum(value) && '$isobject(value), : '$isobject(value))
    if 'fits { do ..Refuse(..Field(class, name)) }
    if form = "OBJECT" {
        set inner = $classmethod(target, "%JSONNew", value, object)
        do ..Import(inner, value)
        quit inner
    }
    if form [ "stream" {
        set stream = $classmethod(target, "%New")
        do stream.Write($select(form = "stream": value, 1: $zbase64(value, "I")))
        quit stream
    }
    if form = "dynamic" { quit value }
    if (form = "ID") || (form = "OID") { quit $classmethod(target, "%OpenId", $piece(value, ",", *)) }
    if value = "" { quit $select((form = "string") && '..Setting(class, name, "%JSONIGNORENULL"): $char(0), 1: "") }
    set value = $case(form, "number": +value, "date": $zdateh(value, 3), "time": $ztimeh($translate(value, "Z")),
        "timestamp": $translate(value, "TZ", " "), "list": $listfromstring(value), "binary": $zbase64(value, "I"), : value)
    if $zclass(class, "property", name, "collection") = "" {
        set status = $classmethod(class, name _ "IsValid", value)
        if 'status { throw ##class(%Exception.StatusException).CreateFromStatus(status) }
    }
    quit value
}

/// How the values of a property look in JSON.
ClassMethod Form(class As %String, name As %String) As %String [ Private ]
{
    set type = $zclass(class, "property", name, "type")
    if (type = "") || ($zclass(type) = "") { quit "string" }
    set supers = $zclass(type, "supers"), at = 0
    while $listnext(supers, at, super) {
        set form = $case($replace(super, "%Library.", "%"),
            "%Boolean": "boolean", "%Date": "date", "%Time": "time", "%TimeStamp": "timestamp", "%List": "list", "%Binary": "binary",
            "%Integer": "number", "%BigInt": "number", "%SmallInt": "number", "%TinyInt": "number", "%Numeric": "number",
            "%Decimal": "number", "%Float": "number", "%Double": "number", "%Currency": "number",
            "%DynamicAbstractObject": "dynamic", "%Stream.Object": $select($parameter(type, "CHARACTER"): "stream", 1: "binary stream"),
            "%JSON.Adaptor": $zconvert(..Setting(class, name, "%JSONREFERENCE"), "U"), : "")
        if form '= "" { return form }
    }
    if $zclass(class, "property", name, "reference") && $listfind(supers, "%Library.RegisteredObject") {
        throw ##class(%Exception.StatusException).CreateFromStatus($$$ERROR(9411, type))
    }
    quit "string"
}

/// Whether a property takes part in one direction: INPUTONLY or OUTPUTONLY.
ClassMethod Includes(class As %String, name As %String, direction As %String) As %Boolean [ Private ]
{
    if $extract(name) = "%" { quit 0 }
    if $zclass(class, "property", name, "Private") || $zclass(class, "property", name, "MultiDimensional") { quit 0 }
    set include = $zconvert($zclass(class, "property", name, "parameter", "%JSONINCLUDE"), "U")
    // The way back to the owner would make a cycle.
    if include = "" { quit '$listfind($listbuild("parent", "one"), $zconvert($zclass(class, "property", name, "Cardinality"), "L")) }
    quit (include = "INOUT") || (include = direction)
}

ClassMethod Field(class As %String, name As %String) As %String [ Private ]
{
    set field = $zclass(class, "property", name, "parameter", "%JSONFIELDNAME")
    quit $select(field = "": name, 1: field)
}

/// A parameter of a property, or else of its class.
ClassMethod Setting(class As %String, name As %String, parameter As %String) As %String [ Private ]
{
    set value = $zclass(class, "property", name, "parameter", parameter)
    quit $select(value = "": $parameter(class, parameter), 1: value)
}

ClassMethod Refuse(field As %String) [ Private ]
{
    throw ##class(%Exception.StatusException).CreateFromStatus($$$ERROR(9406, field, "class base"))
}

}
