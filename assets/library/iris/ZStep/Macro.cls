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

/// $LISTBUILD of arguments that are spread.
ClassMethod List(elements...) As %List
{
    set list = ""
    for n = 1:1:$get(elements) { set list = list _ $listbuild(elements(n)) }
    quit list
}

/// "persistent", "serial", "stream", "datatype" or "".
ClassMethod ClassType(class As %String) As %String
{
    set holds = ##class(%ZStep.Shape).Holds(class)
    quit:$zclass(class)="" ""
    quit:holds'="literal" $case(holds, "object": "", "dynamic": "", : holds)
    set supers = $zclass(class, "supers"), at = 0
    while $listnext(supers, at, super) {
        return:$zconvert($zclass(super, "keyword", "ClassType"), "L")="datatype" "datatype"
    }
    quit ""
}

/// A keyword of a member, as %Dictionary has it. With `own`, an inherited member has none.
ClassMethod Key(class As %String, kind As %String, member As %String, key As %String, own As %Boolean) As %String
{
    quit:'..Defined(class, kind, member, own) ""
    quit:(kind="parameter")&&(key="Default") $parameter(class, member)
    set value = $zclass(class, kind, member, key)
    quit $select((value = "") && ##class(%ZStep.Member).IsFlag(key): 0, 1: value)
}

ClassMethod Defined(class As %String, kind As %String, member As %String, own As %Boolean) As %Boolean
{
    quit $zclass(class, kind, member) && ('own || ($zclass(class, kind, member, "origin") = $zclass(class)))
}

/// The member whose name follows `member`, or "".
ClassMethod Next(class As %String, kind As %String, member As %String, own As %Boolean) As %String
{
    set names = $zclass(class, kind), at = 0
    while $listnext(names, at, name) { set:..Defined(class, kind, name, own) sorted(name) = "" }
    quit $order(sorted(member))
}

}
