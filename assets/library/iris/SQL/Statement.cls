/// Dynamic SQL: a statement that is prepared once, and run with values for its `?`.
Class %SQL.Statement Extends %RegisteredObject
{

/// How results are given: 0 as they are stored, 1 as ODBC has them, 2 for display.
Property %SelectMode As %Integer [ InitialExpression = 0 ];

/// The schemas, between commas, in which a table without one is looked for.
Property %SchemaPath As %String;

Property %Metadata As %SQL.StatementMetadata;

Property %Text [ Internal ];

/// What $ZSQL has said of the statement.
Property %Plan [ Internal ];

/// The class and the name of a class query.
Property %Query [ Internal ];

Method %OnNew(selectMode As %Integer = 0, schemaPath As %String = "") As %Status
{
    set ..%SelectMode = +selectMode, ..%SchemaPath = schemaPath
    quit $$$OK
}

/// `sql` is a string, or an array of lines.
Method %Prepare(ByRef sql, checkPrivileges As %Boolean = 1) As %Status
{
    set text = $select($data(sql) > 1: "", 1: $get(sql)), n = ""
    for {
        set n = $order(sql(n), 1, line)
        quit:n=""
        set text = text _ line _ $char(10)
    }
    set ..%Text = text, ..%Query = "", ..%Metadata = ""
    quit ..%Adopt($zsql("prepare", text, ..%SchemaPath))
}

Method prepare(ByRef sql)
{
    $$$ThrowOnError(..%Prepare(.sql))
}

Method %PrepareClassQuery(class As %String, query As %String, checkPrivileges As %Boolean = 1) As %Status
{
    set class = $zclass(class), ..%SchemaPath = $piece(class, ".", 1, *-1)
    if '$zclass(class, "query", query) {
        quit:(query="Extent")&&$listfind($zclass(class, "supers"), "%Library.Persistent") ..%Prepare("SELECT %ID FROM " _ ..%TableOf(class))
        quit $$$ERROR($$$GeneralError, "Query '" _ query _ "' does not exist in class '" _ class _ "'")
    }
    if $zclass(class, "query", query, "type") = "%Library.SQLQuery" {
        set status = ..%Prepare($zclass(class, "query", query, "body"))
    } else {
        set rows = $zclass(class, "query", query, "ROWSPEC"), names = ""
        for n = 1:1:$length(rows, ",") { set names = names _ $listbuild($zstrip($piece($piece(rows, ",", n), ":"), "<>W")) }
        set status = ..%Adopt($listbuild(0, "CALL", "", names, "", ""))
    }
    set ..%Query = $listbuild(class, query)
    quit status
}

Method %Execute(arguments...) As %SQL.StatementResult
{
    quit:$listget(..%Plan,2)="CALL" ..%Call(arguments...)
    quit:..%Query'="" ..%Run(..%Named(.arguments))
    set values = ""
    for n = 1:1:$get(arguments) { set values = values _ $listbuild($get(arguments(n))) }
    quit ..%Run(values)
}

Method execute(arguments...) As %SQL.StatementResult
{
    set result = ..%Execute(arguments...)
    throw:result.%SQLCODE<0 ##class(%Exception.SQL).CreateFromSQLCODE(result.%SQLCODE, result.%Message)
    quit result
}

/// Prepares and runs in one. `statement` gets the statement.
ClassMethod %ExecDirect(ByRef statement As %SQL.Statement = "", ByRef sql, arguments...) As %SQL.StatementResult
{
    set:'$isobject(statement) statement = ..%New()
    do statement.%Prepare(.sql)
    quit statement.%Execute(arguments...)
}

ClassMethod %ExecDirectNoPriv(ByRef statement As %SQL.Statement = "", ByRef sql, arguments...) As %SQL.StatementResult
{
    quit ..%ExecDirect(.statement, .sql, arguments...)
}

Method %Display()
{
    write ..%Text, !
    do:$isobject(..%Metadata) ..%Metadata.%Display()
}

Method %Adopt(plan As %List) As %Status [ Internal ]
{
    set ..%Plan = plan
    quit:$list(plan) $$$ERROR($$$SQLCode, $list(plan), $list(plan, 2))
    set ..%Metadata = ##class(%SQL.StatementMetadata).%New(plan)
    quit $$$OK
}

Method %Run(values As %List) As %SQL.StatementResult [ Internal ]
{
    set result = ##class(%SQL.StatementResult).%New(), plan = ..%Plan
    quit:plan="" result.%Fail(-400, "The statement is not prepared")
    quit:$list(plan) result.%Fail($list(plan), $list(plan, 2))
    set $listbuild(, verb, tables, , , , class, paths) = plan, result.%Metadata = ..%Metadata, result.%SelectMode = ..%SelectMode, at = 0
    while $listnext(tables, at, table) { do ##class(%ZStep.Tables).Refresh(table) }
    set outcome = $zsql("select", ..%Text, ..%SchemaPath, values)
    quit:$list(outcome) result.%Fail($list(outcome), $list(outcome, 2))
    merge rows = ^||%ZStep.Result
    kill ^||%ZStep.Result
    if verb = "SELECT" {
        merge $zslot(result, "i%%Rows") = rows
    } elseif class '= "" {
        do ..%Change(result, verb, class, paths, .rows)
    } else {
        tstart:verb="START"
        tcommit:(verb="COMMIT")&&$tlevel
        trollback:verb="ROLLBACK"
    }
    quit result
}

/// Changes all of the rows, or none.
ClassMethod %Change(result As %SQL.StatementResult, verb As %String, class As %String, paths As %List, ByRef rows) [ Internal ]
{
    tstart
    try {
        set count = +$order(rows(""), -1)
        do ##class(%ZStep.Filing).Demand(-115, ##class(%ZStep.Saving).Writable(class)), ##class(%ZStep.Filing).Fire(class, verb, "BEFORE", "statement")
        for n = 1:1:count {
            set id = $listget(rows(n))
            set:verb="INSERT" id = ##class(%ZStep.Filing).Insert(class, paths, rows(n))
            do:verb="UPDATE" ##class(%ZStep.Filing).Update(class, id, paths, $list(rows(n), 2, *))
            do:verb="DELETE" ##class(%ZStep.Filing).Delete(class, id)
        }
        do ##class(%ZStep.Filing).Fire(class, verb, "AFTER", "statement")
        set result.%ROWCOUNT = count, result.%ROWID = $get(id), result.%SQLCODE = $select(count: 0, 1: 100)
        tcommit
    } catch error {
        trollback 1
        throw:'error.%IsA("%Exception.SQL") error
        do result.%Fail(error.Code, error.Data)
    }
}

/// The values for the `:names` of a class query, from its arguments and their defaults.
Method %Named(ByRef arguments) As %List [ Internal ]
{
    set formals = $translate($zclass($list(..%Query), "query", $list(..%Query, 2), "formals"), $char(9, 10), "  ")
    set names = $listget(..%Plan, 6), values = "", at = 0, inputs = ""
    while $listnext(names, at, name) { set inputs = inputs _ "," _ name }
    quit:inputs="" ""
    quit $xecute("(" _ formals _ ") quit $listbuild(" _ $extract(inputs, 2, *) _ ")", arguments...)
}

/// Runs a query that is written as the methods Execute, Fetch and Close.
Method %Call(arguments...) As %SQL.StatementResult [ Internal ]
{
    set $listbuild(class, query) = ..%Query, result = ##class(%SQL.StatementResult).%New(), result.%Metadata = ..%Metadata
    set handle = "", status = $classmethod(class, query _ "Execute", .handle, arguments...)
    for n = 1:1 {
        set row = "", atEnd = 0
        set:status status = $classmethod(class, query _ "Fetch", .handle, .row, .atEnd)
        quit:'status||(row="")
        set $zslot(result, "i%%Rows", n) = row
        quit:atEnd
    }
    do:$zclass(class, "method", query _ "Close") $classmethod(class, query _ "Close", .handle)
    quit $select(status: result, 1: result.%Fail(-400, $system.Status.GetErrorText(status)))
}

ClassMethod %TableOf(class As %String) As %String [ Internal ]
{
    set schema = $translate($piece(class, ".", 1, *-1), ".", "_"), name = $zclass(class, "keyword", "SqlTableName")
    quit $select(schema = "User": "SQLUser", 1: schema) _ "." _ $select(name = "": $piece(class, ".", *), 1: name)
}

}
