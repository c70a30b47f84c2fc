/// A trigger that a class declares or inherits.
Class %Dictionary.CompiledTrigger Extends %Dictionary.TriggerDefinition
{

Parameter INHERITED = 1;

}
