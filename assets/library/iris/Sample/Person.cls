/// A person. The namespace SAMPLES holds some, all invented.
Class Sample.Person Extends (%Persistent, %Populate)
{

/// `Last,First`
Property Name As %String [ Required ];

Property SSN As %String(PATTERN = "3N1""-""2N1""-""4N") [ Required ];

/// The date of birth.
Property DOB As %Date;

Property Home As Sample.Address;

Property Office As Sample.Address;

Property Spouse As Sample.Person;

Property FavoriteColors As list Of %String(POPSPEC = "Color():3");

/// In whole years.
Property Age As %Integer [ Calculated, SqlComputeCode = { set {*} = ##class(Sample.Person).CurrentAge({DOB}) }, SqlComputed ];

Index NameIDX On Name;

Index SSNKey On SSN [ Unique ];

ClassMethod CurrentAge(born As %Date) As %Integer
{
    quit:born="" ""
    quit ($zdate($horolog, 8) - $zdate(born, 8)) \ 10000
}

/// Those whose names start with `name`.
Query ByName(name As %String = "") As %SQLQuery
{
    SELECT ID, Name, DOB, SSN FROM Sample.Person WHERE Name %STARTSWITH :name ORDER BY Name
}

Method PrintPerson()
{
    write !, "Name: ", ..Name
}

}
