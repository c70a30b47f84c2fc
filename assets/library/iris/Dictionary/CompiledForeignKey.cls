/// A foreign key that a class declares or inherits.
Class %Dictionary.CompiledForeignKey Extends %Dictionary.ForeignKeyDefinition
{

Parameter INHERITED = 1;

}
