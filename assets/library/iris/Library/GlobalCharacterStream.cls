/// The older name of %Stream.GlobalCharacter.
Class %Library.GlobalCharacterStream Extends %Stream.GlobalCharacter
{

}
