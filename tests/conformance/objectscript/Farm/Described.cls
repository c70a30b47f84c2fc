Class Farm.Described Extends %RegisteredObject
{

Parameter GLUE = "+";

Method Describe(ByRef count, prefix = ">") [ CodeMode = objectgenerator ]
{
    set ^generated($increment(^generated)) = %compiledclass.Name
    do %code.WriteLine(" set count = 0, text = prefix")
    for n = 1:1:%class.Properties.Count() {
        set name = %class.Properties.GetAt(n).Name
        $$$GENERATE(" set text = text _ """ _ name _ "="" _ .." _ name _ " _ """ _ ..#GLUE _ """, count = count + 1")
    }
    do %code.WriteLine(" quit text")
}

ClassMethod Own() [ CodeMode = generator ]
{
    set %codemode = "expression"
    $$$GENERATE($$$QUOTE(%class _ " " _ $$$comMemberNext(%class, $$$cCLASSproperty, "") _ %parameter("GLUE")))
    quit $$$OK
}

ClassMethod Nothing() [ CodeMode = objectgenerator ]
{
    quit $$$OK
}

ClassMethod Refusing() [ CodeMode = objectgenerator ]
{
    quit $$$ERROR($$$GeneralError, "no code today")
}

}
