Class Shop.Place Extends (%SerialObject, %Populate)
{

Property City As %String(MAXLEN = 20);

Property Doors As array Of %Integer;

Property Keeper As Shop.Customer;

}
