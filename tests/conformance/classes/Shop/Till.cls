/// Tells of each callback, and refuses in the one that Refuses names.
Class Shop.Till Extends %Persistent
{

Parameter VERSIONPROPERTY = "Version";

Property Refuses As %String;

Property Version As %Integer;

Property Number As %Integer [ Identity ];

Property Spare As Shop.Till;

Method Tell(callback As %String, detail As %String = "") As %Status
{
    write " ", callback, detail
    if ..Refuses = "loudly" { write 1 / 0 }
    quit $select(..Refuses = callback: $$$ERROR($$$GeneralError, "no " _ callback), 1: $$$OK)
}

Method %OnValidateObject() As %Status [ Private ]
{
    quit ..Tell("validate")
}

Method %OnBeforeSave(insert As %Boolean) As %Status [ Private ]
{
    quit ..Tell("before", insert)
}

Method %OnAfterSave(insert As %Boolean) As %Status [ Private ]
{
    quit ..Tell("after", insert)
}

Method %OnRollBack() As %Status [ Private ]
{
    quit ..Tell("rollback")
}

Method %OnOpen() As %Status [ Private ]
{
    quit ..Tell("open")
}

ClassMethod %OnDelete(oid As %ObjectIdentity) As %Status [ Private ]
{
    write " delete"
    quit $select(..RefusesGetStored($list(oid)) = "delete": $$$ERROR($$$GeneralError, "no delete"), 1: $$$OK)
}

}
