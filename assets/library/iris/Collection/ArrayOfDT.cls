/// The value of a property that is an `array Of` a data type.
Class %Collection.ArrayOfDT Extends %ArrayOfDataTypes
{

}
