Class Shop.Order Extends %Persistent
{

Property Note As %String;

Relationship Customer As Shop.Customer [ Cardinality = one, Inverse = Orders ];

Relationship Lines As Shop.Line [ Cardinality = children, Inverse = Order ];

Index CustomerIdx On Customer;

}
