/// The lightest class that has instances.
Class %Library.SystemBase Extends %RegisteredObject [ Abstract ]
{

}
