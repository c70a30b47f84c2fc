/// Has a property of each data type.
Class Shop.Form Extends (%Persistent, %Populate)
{

Property Text As %String(MAXLEN = 4, MINLEN = 2);

Property Cut As %String(MAXLEN = 3, TRUNCATE = 1);

Property Code As %String(PATTERN = "1U1.N", POPSPEC = "String()");

Property Size As %String(DISPLAYLIST = ",Small,Large", VALUELIST = ",S,L");

Property Count As %Integer(MAXVAL = 9, MINVAL = -1);

Property Level As %Integer(VALUELIST = ",1,2");

Property Tiny As %TinyInt;

Property Weight As %Numeric(MAXVAL = 50, SCALE = 1);

Property Money As %Currency(FORMAT = ",");

Property Ratio As %Float;

Property Real As %Double;

Property Paid As %Boolean;

Property Day As %Date;

Property Hour As %Time;

Property Stamp As %TimeStamp;

Property Who As %Name;

Property Colours As list Of %String(POPSPEC = "ValueList("",red""):3");

Property Own As %String(POPSPEC = ".Mine()");

Method Mine() As %String
{
    quit "mine"
}

}
