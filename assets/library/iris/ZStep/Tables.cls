/// The rows of tables, as the SQL engine reads them. Only those that have changed are read again.
Class %ZStep.Tables [ Abstract ]
{

ClassMethod Refresh(class As %String)
{
    set holder = class
    while ##class(%ZStep.Layout).Get(holder, "data") = "" {
        set holder = ##class(%ZStep.Layout).Get(holder, "parentClass")
    }
    set data = ##class(%ZStep.Layout).Get(holder, "data"), columns = $zsql("columns", class)
    set changes = $zsql("changes", class, $qsubscript(data, 0))
    set isPlain = (holder = class) && '$qlength(data) && (##class(%ZStep.Layout).Get(class, "depth") = 1)
    if (changes = "*") || ((changes '= "") && 'isPlain) || ..HasLiveColumn(class, columns) {
        kill ^||%ZStep.Rows($namespace, class)
        do ##class(%ZStep.Extent).Ids(class, .ids)
        for n = 1:1:ids { do ..Load(class, ids(n), columns) }
        quit
    }
    set at = 0
    while $listnext(changes, at, id) { do ..Load(class, id, columns) }
}

/// Whether a column is computed each time, and so can change while its row does not.
ClassMethod HasLiveColumn(class As %String, columns As %List) As %Boolean [ Private ]
{
    set at = 0
    while $listnext(columns, at, name) {
        return:$zclass(class, "property", name, "Calculated")||$zclass(class, "property", name, "Transient") 1
    }
    quit 0
}

ClassMethod Load(class As %String, id As %String, columns As %List) [ Private ]
{
    set actual = ##class(%ZStep.Extent).ClassOf(class, id), row = "", at = 0
    if actual = "" {
        kill ^||%ZStep.Rows($namespace, class, id)
        quit
    }
    do ##class(%ZStep.Row).Read(actual, id, .state)
    while $listnext(columns, at, path) {
        set row = row _ $listbuild(..Field(actual, id, .state, path))
    }
    set ^||%ZStep.Rows($namespace, class, id) = row
}

/// `path` is a property, or one within a serial object: Home.City.
ClassMethod Field(class As %String, id As %String, ByRef state, path As %String) As %String
{
    set name = $piece(path, "."), value = ##class(%ZStep.Computed).Field(class, id, .state, name)
    quit:(path=name)||(value="") value
    set type = $zclass(class, "property", name, "type")
    do ##class(%ZStep.Row).Deserialize(type, value, .inner)
    quit ..Field(type, id, .inner, $piece(path, ".", 2, *))
}

}
