/// A parameter that a class declares or inherits.
Class %Dictionary.CompiledParameter Extends %Dictionary.ParameterDefinition
{

Parameter INHERITED = 1;

}
