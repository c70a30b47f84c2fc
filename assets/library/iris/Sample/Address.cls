/// A postal address, stored inside the object that has it.
Class Sample.Address Extends (%SerialObject, %Populate)
{

Property Street As %String(MAXLEN = 80);

Property City As %String(MAXLEN = 80);

Property State As %String(MAXLEN = 2);

Property Zip As %String(MAXLEN = 5);

}
