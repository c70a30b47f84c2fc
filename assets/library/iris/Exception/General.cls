/// An exception for a program's own use: `%New(name, code, location, data)`.
Class %Exception.General Extends %Exception.AbstractException
{

}
