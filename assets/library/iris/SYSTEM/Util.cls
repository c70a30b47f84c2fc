/// $SYSTEM.Util: the environment, and new identifiers.
Class %SYSTEM.Util [ Abstract ]
{

ClassMethod GetEnviron(name As %String) As %String
{
    quit $zconvert($ztrnlnm(name), "I", "UTF8")
}

/// A UUID of version 4. It comes from $RANDOM, so it is no secret.
ClassMethod CreateGUID() As %String
{
    set guid = "xxxxxxxx-xxxx-4xxx-" _ $zhex(8 + $random(4)) _ "xxx-xxxxxxxxxxxx"
    while guid [ "x" { set $extract(guid, $find(guid, "x") - 1) = $zhex($random(16)) }
    quit guid
}

/// All jobs take turns on one.
ClassMethod NumberOfCPUs() As %Integer
{
    quit 1
}

ClassMethod DecimalToHex(number As %Integer) As %String
{
    quit $zhex(+number)
}

ClassMethod HexToDecimal(digits As %String) As %Integer
{
    quit $zhex(digits _ "")
}

ClassMethod Collation(value As %String, type As %Integer) As %String
{
    quit $zutil(28, value, type)
}

ClassMethod UTCtoLocalWithZTIMEZONE(moment As %String) As %String
{
    quit $zdatetimeh(moment, -3)
}

ClassMethod LocalWithZTIMEZONEtoUTC(moment As %String) As %String
{
    quit $zdatetime(moment, -3)
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.Util." _ method)
}

}
