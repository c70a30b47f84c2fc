Class Farm.Barn Extends %SystemBase
{

Parameter CODE = "12";

Parameter SIZE = 12;

Property Stalls [ MultiDimensional ];

Property Door [ Aliases = {Gate, Hatch}, InitialExpression = "7" ];

Property Rent [ InitialExpression = 0.50 ];

Property Größe;

ClassMethod Count(items...)
{
    quit +$get(items)
}

ClassMethod Pass(items...)
{
    set barn = ..%New(), barn.Stalls(items...) = "hay", local(0, items...) = "straw", ^barn(items...) = "oats"
    write ..Count(items...), ..Count(0, .items...), $method(barn, "Count", items...), !
    write barn.Stalls(items...), " ", $data(barn.Stalls(items...)), " ", local(0, items...), " ", $name(^barn(items...)), !
    zwrite $listbuild("first", items...)
    kill ^barn(items...)
    write $data(^barn), !
    job ..Report(items...)
    while '$data(^report) { hang 0 }
    write ^report, !
}

ClassMethod Report(kind, count) [ Private ]
{
    set ^report = count _ " " _ kind _ " for the parent: " _ ($zparent > 0)
}

ClassMethod Mine() [ NotInheritable ]
{
    quit "mine"
}

/// What `code` writes.
ClassMethod Capture(code) [ ProcedureBlock = 0 ]
{
    new text
    set text = ""
    use $io::("^" _ $zname)
    do ##class(%Device).ReDirectIO(1)
    xecute code
    do $zutil(82, 12, 0)
    quit text
wstr(s) do add(s) quit
wchr(n) do add($char(n)) quit
wnl() do add("<line>") quit
wff() do add("<page>") quit
wtab(n) do add("<" _ n _ ">") quit
add(s) set text = text _ s quit
}

}
