/// Walks over a JSON object, in the order of its keys.
Class %Iterator.Object Extends %Iterator.AbstractIterator
{

Method KeyAt(position As %Integer) As %String [ Internal ]
{
    quit $zslot(i%Source, "i%Keys", position)
}

}
