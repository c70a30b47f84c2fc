/// A class, with its inherited members too.
Class %Dictionary.CompiledClass Extends %Dictionary.ClassDefinition
{

Parameter INHERITED = 1;

}
