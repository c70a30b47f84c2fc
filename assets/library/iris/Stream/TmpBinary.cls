/// Bytes in memory, which last as long as the object.
Class %Stream.TmpBinary Extends %Stream.Object
{

}
