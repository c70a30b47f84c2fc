/// Reads the plain XML of a Storage block.
Class %ZStep.Xml [ Abstract ]
{

/// The text of the first `<tag>`, or "".
ClassMethod Text(xml As %String, tag As %String) As %String
{
    set text = $piece($piece(xml, "<" _ tag _ ">", 2), "</" _ tag _ ">")
    quit:text["<![CDATA[" $piece($piece(text, "<![CDATA[", 2), "]]>")
    set text = $replace($replace($replace(text, "&quot;", """"), "&lt;", "<"), "&gt;", ">")
    quit $replace(text, "&amp;", "&")
}

/// `$listbuild(name, content)` for each `<tag name="...">`, as a list.
ClassMethod Named(xml As %String, tag As %String) As %List
{
    set found = "", opening = "<" _ tag _ " name=""", closing = "</" _ tag _ ">"
    for n = 2:1:$length(xml, opening) {
        set element = $piece(xml, opening, n)
        // A Value holds another Value, whose end is the first one met.
        set content = $piece($piece(element, ">", 2, *), closing) _ closing
        set found = found _ $listbuild($listbuild($piece(element, """"), content))
    }
    quit found
}

}
