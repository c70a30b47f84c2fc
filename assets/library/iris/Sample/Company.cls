/// A company and its staff.
Class Sample.Company Extends (%Persistent, %Populate)
{

Property Name As %String(MAXLEN = 80, POPSPEC = "Company()") [ Required ];

Property Mission As %String(MAXLEN = 200);

Property TaxID As %String [ Required ];

Property Revenue As %Integer;

Relationship Employees As Sample.Employee [ Cardinality = many, Inverse = Company ];

Index TaxIDIdx On TaxID [ Unique ];

}
