/// A foreign key that a class declares.
Class %Dictionary.ForeignKeyDefinition Extends %ZStep.Member
{

Parameter KIND = "foreignkey";

}
