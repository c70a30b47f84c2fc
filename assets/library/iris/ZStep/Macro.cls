/// The work behind the standard macros.
Class %ZStep.Macro [ Abstract ]
{

/// The text with its arguments in place of %1 to %9.
ClassMethod FormatText(text As %String, arguments...) As %String
{
    set result = $piece(text, "%")
    for index = 2:1:$length(text, "%") {
        set piece = $piece(text, "%", index), number = $extract(piece)
        if (number ? 1N) && $data(arguments(number)) {
            set result = result _ arguments(number) _ $extract(piece, 2, *)
        } else {
            set result = result _ "%" _ piece
        }
    }
    return result
}

/// The text without its leading @id@, whatever the domain and the language.
ClassMethod Text(text As %String, domain As %String = "", language As %String = "") As %String
{
    return $select(text ? 1"@"1.E1"@".E: $piece(text, "@", 3, *), 1: text)
}

}
