/// Text in a natural language.
Class %Library.Text Extends %String [ ClassType = datatype ]
{

}
