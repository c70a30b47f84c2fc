Class Farm.Shed Extends Barn
{

Property Tools As list Of %String;

ClassMethod Count()
{
    quit "not counted"
}

}
