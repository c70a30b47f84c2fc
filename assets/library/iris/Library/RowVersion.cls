/// A number that grows whenever any row that has one is written.
Class %Library.RowVersion Extends %BigInt [ ClassType = datatype ]
{

}
