/// What is known of a statement once it is prepared.
Class %SQL.StatementMetadata Extends %RegisteredObject
{

Property columnCount As %Integer;

Property parameterCount As %Integer;

/// 1 for SELECT, 2 INSERT, 3 UPDATE, 4 DELETE, 5 COMMIT, 6 ROLLBACK, 34 START TRANSACTION and 45 a call.
Property statementType As %Integer;

Property columns As list Of %SQL.StatementColumn;

Property %Verb [ Internal ];

Property %Names [ Internal ];

/// For each column, its class and property if it has them.
Property %Properties [ Internal ];

/// The number of each column, by its name in upper case.
Property %Numbers [ Internal, MultiDimensional ];

Method %OnNew(plan As %List) As %Status
{
    set $listbuild(, verb, , names, ..%Properties, parameters) = plan
    set:(verb'="SELECT")&&(verb'="CALL") names = ""
    set ..%Verb = verb, ..%Names = names, ..columnCount = $listlength(names), ..parameterCount = $listlength(parameters)
    set ..statementType = $case(verb, "SELECT": 1, "INSERT": 2, "UPDATE": 3, "DELETE": 4, "COMMIT": 5, "ROLLBACK": 6, "START": 34, : 45)
    for n = ..columnCount:-1:1 {
        set:$list(names,n)'="" ..%Numbers($zconvert($list(names, n), "U")) = n
    }
    quit $$$OK
}

/// The objects are made only for a program that asks.
Method columnsGet() As %ListOfObjects
{
    quit:$isobject(r%columns) r%columns
    set columns = ##class(%ListOfObjects).%New()
    for n = 1:1:..columnCount {
        set column = ##class(%SQL.StatementColumn).%New(), (column.colName, column.label) = $list(..%Names, n)
        do columns.Insert(column)
    }
    set r%columns = columns
    quit columns
}

Method %Display()
{
    for n = 1:1:..columnCount { write n, ?4, $list(..%Names, n), ! }
}

}
