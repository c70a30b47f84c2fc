/// An XData block that a class declares or inherits.
Class %Dictionary.CompiledXData Extends %Dictionary.XDataDefinition
{

Parameter INHERITED = 1;

}
