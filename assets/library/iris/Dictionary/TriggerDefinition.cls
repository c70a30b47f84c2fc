/// A trigger that a class declares.
Class %Dictionary.TriggerDefinition Extends %ZStep.Member
{

Parameter KIND = "trigger";

}
