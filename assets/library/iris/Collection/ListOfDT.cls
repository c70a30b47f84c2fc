/// The value of a property that is a `list Of` a data type.
Class %Collection.ListOfDT Extends %ListOfDataTypes
{

}
