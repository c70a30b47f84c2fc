/// A property that a class declares.
Class %Dictionary.PropertyDefinition Extends %ZStep.Member
{

Parameter KIND = "property";

}
