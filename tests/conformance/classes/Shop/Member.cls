Class Shop.Member Extends Shop.Customer
{

Property Points As %Integer;

Index PointsIdx On Points;

}
