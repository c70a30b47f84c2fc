Class Learn.Member Extends %Persistent
{
Property Name As %String(MAXLEN = 10) [ Required ];

ClassMethod Main(name = "Bartholomew Jr")
{
    set member = ..%New()
    set member.Name = name
    do member.%Save()
    write "Saved", !
}
}
