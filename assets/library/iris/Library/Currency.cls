/// An amount of money, to four places.
Class %Library.Currency Extends %Numeric [ ClassType = datatype ]
{

Parameter SCALE = 4;

Parameter MINVAL = -922337203685477.5807;

Parameter MAXVAL = 922337203685477.5807;

}
