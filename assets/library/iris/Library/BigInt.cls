/// A whole number of 64 bits.
Class %Library.BigInt Extends %Integer [ ClassType = datatype ]
{

Parameter MINVAL = -9223372036854775807;

Parameter MAXVAL = 9223372036854775807;

}
