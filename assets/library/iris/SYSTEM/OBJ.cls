/// $SYSTEM.OBJ: dumps of objects, and questions about classes.
Class %SYSTEM.OBJ [ Abstract ]
{

/// Writes an object's properties to the current device.
ClassMethod Dump(oref) As %Status
{
    if '$isobject($get(oref)) {
        write !, "'", $get(oref), "' is not an oref value."
        quit 1
    }
    write $zobject("dump", oref)
    quit 1
}

/// Writes the messages of a status, by default the last one that failed.
ClassMethod DisplayError(status As %Status = {$get(%objlasterror, 1)}) As %Status
{
    quit $system.Status.DisplayError(status)
}

ClassMethod New(class As %String) As %RegisteredObject
{
    quit $classmethod(class, "%New")
}

ClassMethod OpenId(class As %String, id As %String) As %Persistent
{
    quit $classmethod(class, "%OpenId", id)
}

ClassMethod IsValidClassname(name As %String) As %Boolean
{
    quit $match(name, "[%\p{L}][\p{L}\d]*(\.\p{L}[\p{L}\d]*)*")
}

/// Classes run from their source, so compiling one only asks whether it exists.
ClassMethod Compile(classes As %String, qualifiers As %String, Output log) As %Status
{
    for index = 1:1:$length(classes, ",") {
        set class = $piece(classes, ",", index)
        if $zconvert($piece(class, ".", *), "L") = "cls" { set class = $piece(class, ".", 1, *-1) }
        if (class '[ "*") && ($zclass(class) = "") { return $$$ERROR(5351, class) }
    }
    quit 1
}

/// Sets classes(name) for each of the user's classes.
ClassMethod GetClassList(Output classes, qualifiers As %String) As %Status
{
    quit ..GetPackageList(.classes, "")
}

/// Sets classes(name) for each of the user's classes in a package and below it.
ClassMethod GetPackageList(Output classes, package As %String, qualifiers As %String) As %Status
{
    kill classes
    set all = $zclass(), at = 0
    while $listnext(all, at, class) {
        if (package = "") || ($piece(class, package _ ".") = "") { set classes(class) = "" }
    }
    quit 1
}

/// Classes run from their source, so there is nothing to do.
ClassMethod CompileAll(qualifiers As %String, Output log) As %Status
{
    quit $$$OK
}

ClassMethod CompilePackage(package As %String, qualifiers As %String, Output log) As %Status
{
    quit $$$OK
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.OBJ." _ method)
}

}
