/// A method that a class declares or inherits.
Class %Dictionary.CompiledMethod Extends %Dictionary.MethodDefinition
{

Parameter INHERITED = 1;

}
