/// A query that a class declares or inherits.
Class %Dictionary.CompiledQuery Extends %Dictionary.QueryDefinition
{

Parameter INHERITED = 1;

}
