/// The older name of an array of objects of several classes.
Class %Library.ArrayOfObjectsWithClassName Extends %ArrayOfObjects
{

}
