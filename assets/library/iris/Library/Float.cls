/// A decimal number that keeps all its places.
Class %Library.Float Extends %Numeric [ ClassType = datatype ]
{

Parameter SCALE;

}
