/// A query that a class declares.
Class %Dictionary.QueryDefinition Extends %ZStep.Member
{

Parameter KIND = "query";

}
