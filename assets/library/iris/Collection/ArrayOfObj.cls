/// The value of a property that is an `array Of` objects.
Class %Collection.ArrayOfObj Extends %ArrayOfObjects
{

}
