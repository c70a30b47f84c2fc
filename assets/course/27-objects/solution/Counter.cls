Class Learn.Counter Extends %RegisteredObject
{
Property Count As %Integer [ InitialExpression = 0 ];

Method Add(amount As %Integer)
{
    set ..Count = ..Count + amount
}

ClassMethod Main(first = 2, second = 3)
{
    set counter = ..%New()
    do counter.Add(first)
    do counter.Add(second)
    write "Count: ", counter.Count, !
}
}
