/// The older name of %Stream.GlobalBinary.
Class %Library.GlobalBinaryStream Extends %Stream.GlobalBinary
{

}
