/// Text of any length.
Class %Library.VarString Extends %String [ ClassType = datatype ]
{

Parameter MAXLEN;

}
