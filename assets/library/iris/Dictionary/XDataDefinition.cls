/// An XData block that a class declares.
Class %Dictionary.XDataDefinition Extends %ZStep.Member
{

Parameter KIND = "xdata";

}
