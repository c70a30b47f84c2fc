/// The checks and conversions that the data types share. An empty limit is no limit.
Class %ZStep.Limits [ Abstract ]
{

ClassMethod Length(value As %String, least As %Integer, most As %Integer) As %Status
{
    quit:(most'="")&&($length(value)>most) $$$ERROR($$$DTMaxLen, value, most)
    quit:$length(value)<least $$$ERROR($$$DTMinLen, value, least)
    quit $$$OK
}

/// That `value` is a number within the limits.
ClassMethod Number(value As %String, least As %Numeric, most As %Numeric) As %Status
{
    quit:'$isvalidnum(value) $$$ERROR($$$DTNotNum, value)
    quit:(most'="")&&(value>most) $$$ERROR($$$DTMaxVal, value, most)
    quit:(least'="")&&(value<least) $$$ERROR($$$DTMinVal, value, least)
    quit $$$OK
}

/// That `value` is a whole number within the limits.
ClassMethod Integer(value As %String, least As %Integer, most As %Integer) As %Status
{
    quit:value#1 $$$ERROR($$$DTNotNum, value)
    quit ..Number(value, least, most)
}

/// That `value` is among `values`, whose first character separates them.
ClassMethod Listed(value As %String, values As %String) As %Status
{
    quit:(values="")||..Position(value, values) $$$OK
    quit $$$ERROR($$$DTValueList, value, values)
}

/// The item of `to` that stands where `value` does in `from`, or "".
ClassMethod Counterpart(value As %String, from As %String, to As %String) As %String
{
    set position = ..Position(value, from)
    quit $select(position: $piece(to, $extract(to), position + 1), 1: "")
}

ClassMethod Position(value As %String, values As %String) As %Integer [ Private ]
{
    quit $listfind($listfromstring($extract(values, 2, *), $extract(values)), value)
}

}
