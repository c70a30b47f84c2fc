/// Lies over globals that were there before it.
Class Shop.Supplier Extends %Persistent [ SqlRowIdName = Supplier, StorageStrategy = Old ]
{

Property Name As %String;

Property Town As %String;

Property Owed As %Numeric;

Index ByName On Name [ Unique ];

Storage Old
{
<SqlIdExpression>$i(^SUP(0))</SqlIdExpression>
<SQLMap name="Main">
<Data name="Name">
<Delimiter>"^"</Delimiter>
<Piece>1</Piece>
</Data>
<Data name="Owed">
<Node>"money"</Node>
</Data>
<Data name="Town">
<Delimiter>"^"</Delimiter>
<Piece>3</Piece>
</Data>
<Global>^SUP</Global>
<Subscript name="1">
<Expression>"row"</Expression>
</Subscript>
<Subscript name="2">
<Expression>{Supplier}</Expression>
</Subscript>
<Type>data</Type>
</SQLMap>
<SQLMap name="ByName">
<Global>^SUP</Global>
<Subscript name="1">
<Expression>"B"</Expression>
</Subscript>
<Subscript name="2">
<Expression>$$UPPER({Name})</Expression>
</Subscript>
<Subscript name="3">
<Expression>{Supplier}</Expression>
</Subscript>
<Type>index</Type>
</SQLMap>
<Type>%Storage.SQL</Type>
}

}
