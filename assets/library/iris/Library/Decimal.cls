/// A decimal number, whole unless SCALE gives it places.
Class %Library.Decimal Extends %Numeric [ ClassType = datatype ]
{

Parameter SCALE = 0;

}
