/// The older name of a list of objects of several classes.
Class %Library.ListOfObjectsWithClassName Extends %ListOfObjects
{

}
