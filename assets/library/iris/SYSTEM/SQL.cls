/// $SYSTEM.SQL: the older home of the scalar functions.
Class %SYSTEM.SQL Extends %SYSTEM.SQL.Functions [ Abstract ]
{

ClassMethod Ceiling(number As %Numeric) As %Integer
{
    quit ..CEILING(number)
}

ClassMethod Floor(number As %Numeric) As %Integer
{
    quit ..FLOOR(number)
}

}
