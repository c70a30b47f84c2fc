/// Walks over a JSON array, and passes over its unassigned elements.
Class %Iterator.Array Extends %Iterator.AbstractIterator
{

Method KeyAt(position As %Integer) As %Integer [ Internal ]
{
    quit +position
}

}
