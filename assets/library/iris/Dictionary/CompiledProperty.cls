/// A property that a class declares or inherits.
Class %Dictionary.CompiledProperty Extends %Dictionary.PropertyDefinition
{

Parameter INHERITED = 1;

}
