/// Text that an index keeps as it is.
Class %Library.ExactString Extends %String [ ClassType = datatype ]
{

Parameter COLLATION = "EXACT";

}
