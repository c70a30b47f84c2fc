/// Text in a file. It is UTF-8, unless TranslateTable names another encoding.
Class %Stream.FileCharacter Extends %Stream.FileBinary
{

Parameter CHARACTER = 1;

Parameter DROPSRETURN = 1;

Property TranslateTable As %String;

Method Encoding() As %String [ Internal ]
{
    quit $select(i%TranslateTable = "": "UTF8", 1: $zconvert(i%TranslateTable, "U"))
}

}
