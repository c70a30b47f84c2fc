/// Text of a fixed length.
Class %Library.Char Extends %String [ ClassType = datatype ]
{

Parameter MAXLEN = 1;

}
