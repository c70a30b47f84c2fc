Class Farm.Brand Extends %String
{

Parameter WIDTH = 1;

ClassMethod LogicalToDisplay(value) [ CodeMode = generator ]
{
    quit:%parameter("WIDTH")=1 $$$OK
    $$$GENERATE(" quit """ _ %property _ ":"" _ $justify(value, " _ ..#WIDTH _ ")")
    quit $$$OK
}

}
