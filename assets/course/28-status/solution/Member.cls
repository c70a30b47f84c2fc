Class Learn.Member Extends %Persistent
{
Property Name As %String(MAXLEN = 10) [ Required ];

ClassMethod Main(name = "Bartholomew Jr")
{
    set member = ..%New()
    set member.Name = name
    set status = member.%Save()
    if $$$ISERR(status) {
        write "Not saved", !
        return
    }
    write "Saved", !
}
}
