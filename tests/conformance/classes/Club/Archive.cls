Class Club.Archive Extends %Persistent
{

Parameter READONLY = 1;

Property Note As %String;

}
