/// An index that a class declares or inherits.
Class %Dictionary.CompiledIndex Extends %Dictionary.IndexDefinition
{

Parameter INHERITED = 1;

}
