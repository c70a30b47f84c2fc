Class Shop.Customer Extends (%Persistent, %XML.Adaptor)
{

Property Name As %String [ Required ];

Property Email As %String;

Property Home As Shop.Place;

Property Friend As Shop.Customer;

Property Tags As list Of %String(MAXLEN = 5);

Property Phones As array Of %String;

Property Visits As list Of Shop.Place;

Property Guests As list Of Shop.Customer;

Property Notes As %Stream.GlobalCharacter;

Relationship Orders As Shop.Order [ Cardinality = many, Inverse = Customer ];

Index EmailIdx On Email [ Unique ];

}
