Class Shop.Shelf Extends %Persistent
{

Property Aisle As %String;

Property Number As %Integer;

Property Holds As %String;

Relationship Goods As Shop.Product [ Cardinality = many, Inverse = Shelf ];

Index Key On (Aisle, Number) [ IdKey ];

}
