/// Says when it closes.
Class Farm.Gate Extends (%RegisteredObject, Farm.Missing)
{

Parameter WIDTH = {2 * 3};

Parameter BARS As COSEXPRESSION = "$length(""five"")";

Property Name As %String;

Property Next As Farm.Gate;

Property Keys As %DynamicArray [ InitialExpression = {[(..#WIDTH)]} ];

Property Secret [ Private ];

Property Age [ ReadOnly ];

Method %OnNew(name) As %Status
{
    set ..Name = name
    quit $$$OK
}

Method %OnClose() As %Status
{
    write "[", ..Name, "]"
    quit $$$OK
}

Method Say(text)
{
    write ..Name, text
}

ClassMethod Snake() [ Language = python ]
{
    return {"a": 1}
}

}
