/// A date and time, kept as a %TimeStamp.
Class %Library.DateTime Extends %TimeStamp [ ClassType = datatype ]
{

}
