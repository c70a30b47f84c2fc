/// An index that a class declares.
Class %Dictionary.IndexDefinition Extends %ZStep.Member
{

Parameter KIND = "index";

}
