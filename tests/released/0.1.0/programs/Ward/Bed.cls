Class Ward.Bed Extends %Persistent
{

Property Name As %String [ Required ];

Property Nights As %Integer;

Property Notes As list Of %String;

Index NameIndex On Name;

Method Bill() As %Numeric
{
  quit ..Nights*80.5
}

}
