/// A person who works for a company. Employees share the extent of Sample.Person.
Class Sample.Employee Extends Sample.Person
{

Property Title As %String;

Property Salary As %Integer(MINVAL = 0);

Property Notes As %Stream.GlobalCharacter;

Relationship Company As Sample.Company [ Cardinality = one, Inverse = Employees ];

Index CompanyIdx On Company;

Method PrintPerson()
{
    do ##super()
    write ?30, "Title: ", ..Title
}

}
