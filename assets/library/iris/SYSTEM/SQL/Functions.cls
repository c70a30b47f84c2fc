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
        "ss": "second", "s": "second", "ms": "millisecond", : part)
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

ClassMethod %DispatchClassMethod(class As %String, method As %String, arguments...)
{
    quit $zunsupported("$SYSTEM.SQL." _ method)
}

}
