/// Fires the triggers of a class.
Class %ZStep.Triggers [ Abstract ]
{

/// Fires those for one `event` and `time`, in their Order, until one sets %ok to 0. `cause` is "object",
/// "row" for a row that SQL changes, or "statement". `state` and `old` are as %ZStep.State has them.
ClassMethod Fire(class As %String, event As %String, time As %String, cause As %String, id As %String = "", ByRef state, ByRef old) As %Status
{
    set names = $zclass(class, "trigger"), at = 0
    while $listnext(names, at, name) {
        set:..IsDue(class, name, event, time, cause, .state, .old) due(+..Keyword(class, name, "Order"), name) = ""
    }
    quit:'$data(due) $$$OK
    new %msg, %ok, %oper, %zstepRow
    set %msg = "", %ok = 1, %oper = event, %zstepRow = $listbuild(class, id)
    merge %zstepRow("N") = state, %zstepRow("O") = old
    set order = ""
    for {
        set order = $order(due(order))
        return:order="" $$$OK
        set name = $order(due(order, ""))
        while name '= "" {
            do $classmethod(class, "t%" _ name)
            return:'%ok $$$ERROR($$$GeneralError, %msg)
            set name = $order(due(order, name))
        }
    }
}

/// `{field}` in the trigger that is running. `*O` is its old value, `*N` its new one, and `*C` whether they differ.
ClassMethod Field(field As %String) As %String
{
    set $listbuild(class, id) = %zstepRow, name = $piece(field, "*"), which = $zconvert($piece(field, "*", 2), "U")
    quit:which="C" ..Field(name _ "*O") '= ..Field(name _ "*N")
    set special = $zconvert(name, "U")
    quit:special="%%OPERATION" %oper
    quit:special="%%TABLENAME" ##class(%SQL.Statement).%TableOf(class)
    quit:special="%%CLASSNAME" class
    quit:special="%%CLASSNAMEQ" """" _ class _ """"
    quit:(special="ID")||(special="%%ID") id
    set:which="" which = $select(%oper = "DELETE": "O", 1: "N")
    quit:'$data(%zstepRow(which)) ""
    merge state = %zstepRow(which)
    quit ##class(%ZStep.Tables).Field(class, id, .state, ..Path(class, name))
}

ClassMethod IsDue(class As %String, name As %String, event As %String, time As %String, cause As %String, ByRef state, ByRef old) As %Boolean [ Private ]
{
    quit:(..Keyword(class, name, "Event")'[event)||(..Keyword(class, name, "Time", "BEFORE")'=time) 0
    quit:..Keyword(class, name, "Foreach", "ROW")'[$zconvert(cause, "U") 0
    set columns = ##class(%ZStep.Shape).Names($zclass(class, "trigger", name, "UpdateColumnList")), at = 0
    quit:(columns="")||(event'="UPDATE") 1
    while $listnext(columns, at, column) {
        return:##class(%ZStep.State).Differs(..Path(class, column), .state, .old) 1
    }
    quit 0
}

ClassMethod Keyword(class As %String, name As %String, key As %String, default As %String = "") As %String [ Private ]
{
    set value = $zconvert($zclass(class, "trigger", name, key), "U")
    quit $select(value = "": default, 1: value)
}

/// The property that an SQL field stands for.
ClassMethod Path(class As %String, field As %String) As %String [ Private ]
{
    set names = $zclass(class, "property"), at = 0, wanted = $zconvert(field, "U")
    while $listnext(names, at, name) {
        return:(wanted=$zconvert(name, "U"))||(wanted=$zconvert($zclass(class, "property", name, "SqlFieldName"), "U")) name
    }
    quit $translate(field, "_", ".")
}

}
