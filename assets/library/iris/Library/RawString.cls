/// Any value, unchecked.
Class %Library.RawString Extends %DataType [ ClassType = datatype ]
{

}
