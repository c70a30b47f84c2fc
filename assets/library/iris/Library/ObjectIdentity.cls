/// An OID: the list of an id and a class name.
Class %Library.ObjectIdentity Extends %List [ ClassType = datatype ]
{

}
