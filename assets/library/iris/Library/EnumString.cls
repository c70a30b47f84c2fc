/// One of the values in VALUELIST.
Class %Library.EnumString Extends %String [ ClassType = datatype ]
{

}
