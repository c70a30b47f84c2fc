/// Text that %Save keeps in a global.
Class %Stream.GlobalCharacter Extends %Stream.GlobalBinary
{

Parameter CHARACTER = 1;

}
