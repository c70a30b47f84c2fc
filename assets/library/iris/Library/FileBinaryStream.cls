/// The older name of %Stream.FileBinary.
Class %Library.FileBinaryStream Extends %Stream.FileBinary
{

}
