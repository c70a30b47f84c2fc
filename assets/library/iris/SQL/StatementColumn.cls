/// One column of a result.
Class %SQL.StatementColumn Extends %RegisteredObject
{

Property colName As %String;

Property label As %String;

}
