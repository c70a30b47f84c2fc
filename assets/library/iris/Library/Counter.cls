/// A number that each new row gets in turn, unless it brings its own.
Class %Library.Counter Extends %BigInt [ ClassType = datatype ]
{

}
