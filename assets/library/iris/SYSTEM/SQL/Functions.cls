/// $SYSTEM.SQL.Functions: SQL's scalar functions, for ObjectScript. "" is NULL, and gives "".
Class %SYSTEM.SQL.Functions [ Abstract ]
{

ClassMethod ABS(number As %Numeric) As %Numeric
{
    quit $select(number = "": "", 1: $zabs(number))
}

ClassMethod CEILING(number As %Numeric) As %Integer
{
    quit $select(number = "": "", 1: number \ 1 + (number > (number \ 1)))
}

ClassMethod FLOOR(number As %Numeric) As %Integer
{
    quit $select(number = "": "", 1: number \ 1 - (number < (number \ 1)))
}

ClassMethod SIGN(number As %Numeric) As %Integer
{
    quit $select(number = "": "", 1: (number > 0) - (number < 0))
}

ClassMethod SQRT(number As %Numeric) As %Numeric
{
    quit $select(number = "": "", 1: $zsqr(number))
}

ClassMethod TRUNCATE(number As %Numeric, places As %Integer = 0) As %Numeric
{
    quit $select(number = "": "", 1: number * (10 ** places) \ 1 / (10 ** places))
}

ClassMethod UPPER(text As %String) As %String
{
    quit $zconvert(text, "U")
}

/// The form in which indices and comparisons hold a string.
ClassMethod SQLUPPER(text As %String) As %String
{
    quit " " _ $zconvert($zstrip(text, ">W"), "U")
}

ClassMethod ALPHAUP(text As %String) As %String
{
    quit $zconvert($zstrip(text, "*E'A'N", , "?,"), "U")
}

ClassMethod YEAR(date As %String) As %Integer
{
    quit ..DATEPART("year", date)
}

ClassMethod MONTH(date As %String) As %Integer
{
    quit ..DATEPART("month", date)
}

ClassMethod DAYOFMONTH(date As %String) As %Integer
{
    quit ..DATEPART("day", date)
}

/// Sunday is 1.
ClassMethod DAYOFWEEK(date As %String) As %Integer
{
    quit $select(date = "": "", 1: ..Seconds(date) \ 86400 + 4 # 7 + 1)
}

/// A date is a $HOROLOG value or a timestamp.
ClassMethod DATEPART(part As %String, date As %String) As %Integer
{
    if date = "" { quit "" }
    quit:..Unit(part)="quarter" ..MONTH(date) + 2 \ 3
    quit:..Unit(part)="weekday" ..DAYOFWEEK(date)
    quit:..Unit(part)="dayofyear" +$zdate(..Seconds(date) \ 86400, 14)
    set field = $case(..Unit(part), "year": 1, "month": 2, "day": 3, "hour": 4, "minute": 5, "second": 6, : 0)
    if 'field { quit $zunsupported("the date part " _ part) }
    quit +$piece($translate(..Timestamp(..Seconds(date)), " :", "--"), "-", field)
}

/// A timestamp so many units later. A day that the month lacks becomes its last.
ClassMethod DATEADD(part As %String, count As %Integer, date As %String) As %TimeStamp
{
    if date = "" { quit "" }
    set unit = ..Unit(part), seconds = ..Seconds(date)
    if '..Months(unit) { quit ..Timestamp(count \ 1 * ..Span(unit) + seconds) }
    set month = count \ 1 * ..Months(unit) + ..MonthOf(date)
    set first = ..FirstDay(month), last = ..FirstDay(month + 1) - 1, day = first + ..DAYOFMONTH(date) - 1
    quit ..Timestamp($select(day > last: last, 1: day) * 86400 + (seconds # 86400))
}

/// How many boundaries of a unit lie between two dates.
ClassMethod DATEDIFF(part As %String, from As %String, to As %String) As %Integer
{
    if (from = "") || (to = "") { quit "" }
    set unit = ..Unit(part), months = ..Months(unit)
    if months { quit (..MonthOf(to) \ months) - (..MonthOf(from) \ months) }
    // A week starts on Sunday, and day 0 was a Thursday.
    set span = ..Span(unit), shift = (unit = "week") * 4 * 86400
    quit (..Seconds(to) + shift \ span) - (..Seconds(from) + shift \ span)
}

ClassMethod Unit(part As %String) As %String [ Private ]
{
    set part = $zconvert(part, "L")
    quit $case(part, "yy": "year", "yyyy": "year", "qq": "quarter", "q": "quarter", "mm": "month", "m": "month",
        "wk": "week", "ww": "week", "dd": "day", "d": "day", "hh": "hour", "mi": "minute", "n": "minute",
        "ss": "second", "s": "second", "ms": "millisecond", "dw": "weekday", "dy": "dayofyear", "y": "dayofyear", : part)
}

ClassMethod Months(unit As %String) As %Integer [ Private ]
{
    quit $case(unit, "year": 12, "quarter": 3, "month": 1, : 0)
}

ClassMethod Span(unit As %String) As %Numeric [ Private ]
{
    quit $case(unit, "week": 604800, "day": 86400, "hour": 3600, "minute": 60, "second": 1, "millisecond": .001,
        : $zunsupported("the date part " _ unit))
}

/// Counted from January of the year 0.
ClassMethod MonthOf(date As %String) As %Integer [ Private ]
{
    quit ..YEAR(date) * 12 + ..MONTH(date) - 1
}

ClassMethod FirstDay(month As %Integer) As %Date [ Private ]
{
    quit $zdateh(month \ 12 * 100 + (month # 12) + 1 * 100 + 1, 8)
}

ClassMethod Seconds(date As %String) As %Numeric [ Private ]
{
    if date [ "-" { set date = $zdatetimeh(date, 3) }
    quit date * 86400 + $piece(date, ",", 2)
}

ClassMethod Timestamp(seconds As %Numeric) As %TimeStamp [ Private ]
{
    quit $zdatetime((seconds \ 86400) _ "," _ (seconds # 86400 \ 1), 3) _ $select(seconds # 1: seconds # 1, 1: "")
}

ClassMethod DAYOFYEAR(date As %String) As %Integer
{
    quit ..DATEPART("dayofyear", date)
}

ClassMethod QUARTER(date As %String) As %Integer
{
    quit ..DATEPART("quarter", date)
}

ClassMethod HOUR(date As %String) As %Integer
{
    quit ..DATEPART("hour", date)
}

ClassMethod MINUTE(date As %String) As %Integer
{
    quit ..DATEPART("minute", date)
}

ClassMethod SECOND(date As %String) As %Integer
{
    quit ..DATEPART("second", date)
}

ClassMethod DAYNAME(date As %String) As %String
{
    quit $select(date = "": "", 1: $zdate(..Seconds(date) \ 86400, 12))
}

ClassMethod MONTHNAME(date As %String) As %String
{
    quit $select(date = "": "", 1: $piece($zdate(..Seconds(date) \ 86400, 9), " "))
}

ClassMethod DATENAME(part As %String, date As %String) As %String
{
    quit $case(..Unit(part), "month": ..MONTHNAME(date), "weekday": ..DAYNAME(date), : ..DATEPART(part, date))
}

/// The last day of its month.
ClassMethod LASTDAY(date As %String) As %Date
{
    quit $select(date = "": "", 1: ..FirstDay(..MonthOf(date) + 1) - 1)
}

/// The first week is the one with 1 January in it.
ClassMethod WEEK(date As %String) As %Integer
{
    quit $select(date = "": "", 1: ..DATEDIFF("week", ..YEAR(date) _ "-01-01", date) + 1)
}

ClassMethod INSTR(text As %String, wanted As %String, start As %Integer = 1) As %Integer
{
    set after = $find(text, wanted, start)
    quit $select(after: after - $length(wanted), 1: 0)
}

/// A date in a format made of YYYY, YY, MM, MON, MONTH, DD, DY, DAY, HH24, HH12, HH, MI, SS and AM.
ClassMethod TOCHAR(date As %String, format As %String) As %String
{
    quit:date="" ""
    set stamp = ..Timestamp(..Seconds(date)), hour = ..HOUR(date), text = "", at = 1
    while $locate(format, "(?i)YYYY|YY|MONTH|MON|MM|DD|DAY|DY|HH24|HH12|HH|MI|SS|[AP]M|.", at, at, code) {
        set text = text _ $case($zconvert(code, "U"), "YYYY": $extract(stamp, 1, 4), "YY": $extract(stamp, 3, 4),
            "MM": $extract(stamp, 6, 7), "DD": $extract(stamp, 9, 10), "HH24": $extract(stamp, 12, 13),
            "MI": $extract(stamp, 15, 16), "SS": $extract(stamp, 18, 19),
            "MONTH": ..MONTHNAME(date), "MON": $extract(..MONTHNAME(date), 1, 3), "DAY": ..DAYNAME(date), "DY": $extract(..DAYNAME(date), 1, 3),
            "HH": $extract(hour - 1 # 12 + 101, 2, 3), "HH12": $extract(hour - 1 # 12 + 101, 2, 3),
            "AM": $select(hour < 12: "AM", 1: "PM"), "PM": $select(hour < 12: "AM", 1: "PM"),
            : $select(code ? 1AN: $zunsupported("the format " _ format _ " of TOCHAR"), 1: code))
    }
    quit text
}

/// The day that a text stands for, in a format made of YYYY, MM, MON and DD.
ClassMethod TODATE(text As %String, format As %String = "DD MON YYYY") As %Date
{
    quit:text="" ""
    set (at, from) = 1, (part("MM"), part("DD")) = 1, part("YYYY") = ..YEAR($horolog)
    while $locate($zconvert(format, "U"), "YYYY|MON|MM|DD|\w", at, at, code) {
        do:$length(code)=1 $zunsupported("the format " _ format _ " of TODATE")
        do $locate(text, $case(code, "YYYY": "\d{4}", "MON": "\p{L}{3}", : "\d\d?"), from, from, found)
        set part($case(code, "MON": "MM", : code)) = $get(found)
    }
    quit $zdateh(part("YYYY") _ " " _ part("MM") _ " " _ part("DD"), 5)
}

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.SQL." _ method)
}

}
