/// The older name of %Stream.FileCharacter.
Class %Library.FileCharacterStream Extends %Stream.FileCharacter
{

}
