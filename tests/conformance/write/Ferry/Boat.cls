/// A boat, for WRITE to show.
Class Ferry.Boat Extends %RegisteredObject
{

Property Name As %String [ InitialExpression = "Petrel" ];

Property Launched As %Date;

Property Cargo [ MultiDimensional ];

Property Tender As Ferry.Boat;

Method Hail(who) As %String
{
	quit "Ahoy, "_who_", from "_..Name
}

}
