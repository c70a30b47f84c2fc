/// Objects by key.
Class %Library.ArrayOfObjects Extends (%Collection.AbstractArray, %ZStep.Objects)
{

}
