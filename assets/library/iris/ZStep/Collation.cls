/// The forms in which values are the subscripts of an index.
Class %ZStep.Collation [ Abstract ]
{

/// Stands for the empty string, which cannot be a subscript.
Parameter NULL = -100000000000000;

/// `collation` is a name, perhaps with a greatest length: `SQLUPPER(20)`.
ClassMethod Subscript(value As %String, collation As %String) As %String
{
    set name = $zconvert($translate($piece(collation, "("), "% "), "U"), length = +$piece(collation, "(", 2)
    set:length value = $extract(value, 1, length)
    quit:name="SQLUPPER" " " _ $zconvert($zstrip(value, ">W"), "U")
    quit:name="SQLSTRING" " " _ $zstrip(value, ">W")
    quit:name="SPACE" " " _ value
    quit:name="STRING" " " _ ..AlphaUp(value, ",")
    if name = "UPPER" {
        set value = $zconvert(value, "U")
    } elseif name = "ALPHAUP" {
        set value = ..AlphaUp(value, ",?")
    } elseif (name = "PLUS") || (name = "MINUS") {
        set value = $select(name = "PLUS": +value, 1: -value)
    } elseif (name '= "") && (name '= "EXACT") && (name '= "TRUNCATE") {
        do $zunsupported("the collation " _ name)
    }
    quit $select(value = "": +..#NULL, 1: value)
}

ClassMethod AlphaUp(value As %String, kept As %String) As %String [ Private ]
{
    quit $zconvert($zstrip(value, "*PW", , kept), "U")
}

}
