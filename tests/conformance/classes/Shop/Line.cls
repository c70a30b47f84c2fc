Class Shop.Line Extends %Persistent
{

Relationship Order As Shop.Order [ Cardinality = parent, Inverse = Lines ];

Property Item As %String;

Index ItemIdx On Item;

}
