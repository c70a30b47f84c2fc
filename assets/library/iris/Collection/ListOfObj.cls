/// The value of a property that is a `list Of` objects.
Class %Collection.ListOfObj Extends %ListOfObjects
{

}
