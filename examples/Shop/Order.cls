/// An order of one item, which is stored in the database.
Class Shop.Order Extends %Persistent
{

Property Item As %String [ Required ];

Property Quantity As %Integer;

Property Price As %Numeric;

Method Total() As %Numeric
{
    quit ..Quantity * ..Price
}

ClassMethod Main(quantity As %Integer = 3)
{
    set order = ..%New()
    set order.Item = "bolt", order.Quantity = quantity, order.Price = 2.5
    $$$ThrowOnError(order.%Save())
    write "Order ", order.%Id(), " costs ", order.Total(), !
}

}
