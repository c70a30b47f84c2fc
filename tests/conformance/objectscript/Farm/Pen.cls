Class Farm.Pen Extends Described
{

Parameter GLUE = ";";

Property Mark As Brand(WIDTH = 4) [ InitialExpression = "x" ];

Property Tag As Brand [ InitialExpression = "y" ];

}
