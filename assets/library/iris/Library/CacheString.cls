/// The older name of %RawString.
Class %Library.CacheString Extends %RawString [ ClassType = datatype ]
{

}
