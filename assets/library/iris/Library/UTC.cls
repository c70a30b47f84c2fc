/// A timestamp in universal time.
Class %Library.UTC Extends %TimeStamp [ ClassType = datatype ]
{

ClassMethod NowUTC() As %TimeStamp
{
    quit $zdatetime($ztimestamp, 3, 1, 3)
}

ClassMethod NowLocal() As %TimeStamp
{
    quit $zdatetime($now(), 3, 1, 3)
}

ClassMethod ConvertHorologToTimeStamp(horolog As %String) As %TimeStamp
{
    quit ..Normalize($zdatetime(horolog, 3, 1, 6))
}

ClassMethod ConvertTimeStampToHorolog(timestamp As %TimeStamp) As %String
{
    quit $zdatetimeh(timestamp, 3)
}

/// In seconds.
ClassMethod Diff(later As %TimeStamp, earlier As %TimeStamp) As %Numeric
{
    set later = $zdatetimeh(later, 3), earlier = $zdatetimeh(earlier, 3)
    quit (later - earlier) * 86400 + $piece(later, ",", 2) - $piece(earlier, ",", 2)
}

}
