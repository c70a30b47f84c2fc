/// A method that a class declares.
Class %Dictionary.MethodDefinition Extends %ZStep.Member
{

Parameter KIND = "method";

}
