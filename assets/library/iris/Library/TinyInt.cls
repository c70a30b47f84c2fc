/// A whole number of 8 bits.
Class %Library.TinyInt Extends %Integer [ ClassType = datatype ]
{

Parameter MINVAL = -128;

Parameter MAXVAL = 127;

}
