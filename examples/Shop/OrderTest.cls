Class Shop.OrderTest Extends %UnitTest.TestCase
{

Method TestTotal()
{
    set order = ##class(Shop.Order).%New()
    set order.Quantity = 4, order.Price = 2.5
    do $$$AssertEquals(order.Total(), 10)
}

}
