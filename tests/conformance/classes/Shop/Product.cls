Class Shop.Product Extends %Persistent
{

Property Code As %String;

Property Colour As %String;

Property Price As %Numeric;

Property Doubled As %Numeric [ Calculated, SqlComputeCode = { set {*} = {Price} * 2 }, SqlComputed ];

Property Label As %String [ SqlComputeCode = { set {Label} = {Code} _ "!" }, SqlComputed, SqlComputeOnChange = Code ];

Property Uses As list Of %String;

Property From As Shop.Place;

Relationship Shelf As Shop.Shelf [ Cardinality = one, Inverse = Goods, OnDelete = setnull ];

Index CodeIdx On Code As EXACT [ Data = Price, Unique ];

Index ColourIdx On Colour [ Type = bitmap ];

Index DoubledIdx On Doubled;

Index UsesIdx On Uses(ELEMENTS);

Index CityIdx On From.City;

}
