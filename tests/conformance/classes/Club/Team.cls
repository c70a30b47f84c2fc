Class Club.Team Extends %Persistent
{

Property Code As %String;

Property Rank As %Integer [ SqlFieldName = Place ];

Property Number As %Counter;

Property Version As %RowVersion;

Property Label As %String [ SqlComputed ];

Index ByCode On Code [ Unique ];

ClassMethod LabelComputation(row As %Library.PropertyHelper) As %String
{
    quit "team " _ row.getfield("Code")
}

Trigger Second [ Event = INSERT/UPDATE/DELETE, Foreach = row/object, Order = 2, Time = AFTER ]
{
    write "  after ", {%%OPERATION}, " ", {ID}, " ", {Code*O}, ">", {Code}, " ", {Code*C}, !
}

Trigger Third [ Event = INSERT, Foreach = row/object, Order = 3, Time = AFTER ]
{
    if {Code} = "LOG" {
        &sql(INSERT INTO Club.Player (Name, Home) VALUES ({%%TABLENAME}, {Code}))
    }
}

Trigger Guard [ Event = INSERT/UPDATE, Foreach = row/object ]
{
    if {Place} < 0 { set %ok = 0, %msg = "no rank below 0" }
}

Trigger Ranked [ Event = UPDATE, UpdateColumnList = Rank ]
{
    write "  rank by SQL: ", {Rank*N}, !
}

Trigger Whole [ Event = DELETE, Foreach = statement ]
{
    write "  a DELETE begins", !
}

}
