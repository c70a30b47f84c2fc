/// A whole number of 16 bits.
Class %Library.SmallInt Extends %Integer [ ClassType = datatype ]
{

Parameter MINVAL = -32768;

Parameter MAXVAL = 32767;

}
