/// A parameter that a class declares.
Class %Dictionary.ParameterDefinition Extends %ZStep.Member
{

Parameter KIND = "parameter";

}
