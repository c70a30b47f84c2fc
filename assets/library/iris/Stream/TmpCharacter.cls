/// Text in memory, which lasts as long as the object.
Class %Stream.TmpCharacter Extends %Stream.TmpBinary
{

Parameter CHARACTER = 1;

}
