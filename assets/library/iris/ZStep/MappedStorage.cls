/// %Storage.SQL, which lays a class over globals of any shape. The data map's subscripts must be
/// constants followed by the fields of the id.
Class %ZStep.MappedStorage [ Abstract ]
{

/// Completes the `layout` of %ZStep.Layout from the maps of a Storage block.
ClassMethod Describe(class As %String, xml As %String, ByRef layout)
{
    set layout("mapped") = 1, layout("maps") = "", maps = ##class(%ZStep.Xml).Named(xml, "SQLMap"), at = 0
    while $listnext(maps, at, map) {
        set global = ##class(%ZStep.Xml).Text($list(map, 2), "Global"), subscripts = ..Subscripts($list(map, 2))
        if $list(map, 2) [ "<Type>data</Type>" {
            set layout("data") = ..DataNode(class, global, subscripts, layout("depth"))
            set layout("nodes") = ..Nodes(class, $list(map, 2))
        } else {
            set layout("maps") = layout("maps") _ $listbuild($listbuild($list(map), global, subscripts))
        }
    }
    set next = ##class(%ZStep.Xml).Text(xml, "SqlIdExpression")
    set layout("counter") = $select(next = "": layout("data"), 1: $extract($piece(next, "(", 2, *), 1, *-1))
    if (next '= "") && ($zconvert(next, "U") '?1(1"$I(",1"$INCREMENT(").E1")") {
        do $zunsupported("the SqlIdExpression of " _ class _ ", which is not a $INCREMENT")
    }
}

/// Sets or kills the nodes of the index maps for one row.
ClassMethod File(class As %String, id As %String, ByRef state, present As %Boolean, only As %List)
{
    set maps = ##class(%ZStep.Layout).Get(class, "maps"), at = 0
    while $listnext(maps, at, map) {
        set $listbuild(name, node, subscripts) = map, subscriptAt = 0
        continue:(only'="")&&'$listfind(only, name)
        while $listnext(subscripts, subscriptAt, expression) {
            set node = $name(@node@(..Subscript(class, id, .state, expression)))
        }
        if present {
            set @node = ""
        } else {
            kill @node
        }
    }
}

/// Kills each index map below its leading constants.
ClassMethod Purge(class As %String, only As %List)
{
    set maps = ##class(%ZStep.Layout).Get(class, "maps"), at = 0
    while $listnext(maps, at, map) {
        set $listbuild(name, node, subscripts) = map, subscriptAt = 0
        continue:(only'="")&&'$listfind(only, name)
        while $listnext(subscripts, subscriptAt, expression) && (expression '[ "{") {
            set node = ##class(%ZStep.Layout).Below(node, expression)
        }
        kill @node
    }
}

/// The value of an expression such as `"N"`, `{Name}` or `$$SQLUPPER({Name})`.
ClassMethod Subscript(class As %String, id As %String, ByRef state, expression As %String) As %String [ Private ]
{
    set collation = "EXACT"
    if expression ? 1"$$"1.U1"({".E1"})" {
        set collation = $extract($piece(expression, "("), 3, *), expression = $extract($piece(expression, "(", 2), 1, *-1)
    }
    set value = ##class(%ZStep.Computed).Run(class, id, .state, "set {*}=" _ expression)
    quit ##class(%ZStep.Collation).Subscript(value, collation)
}

ClassMethod Subscripts(map As %String) As %List [ Private ]
{
    set expressions = "", subscripts = ##class(%ZStep.Xml).Named(map, "Subscript"), at = 0
    while $listnext(subscripts, at, subscript) {
        set expressions = expressions _ $listbuild(##class(%ZStep.Xml).Text($list(subscript, 2), "Expression"))
    }
    quit expressions
}

ClassMethod DataNode(class As %String, node As %String, subscripts As %List, depth As %Integer) As %String [ Private ]
{
    set constants = $listlength(subscripts) - depth
    for n = 1:1:$listlength(subscripts) {
        set expression = $list(subscripts, n), isField = expression ? 1"{".E1"}"
        do:(constants<0)||(isField'=(n>constants)) $zunsupported("the subscript " _ expression _ " in the data map of " _ class)
        set:'isField node = ##class(%ZStep.Layout).Below(node, expression)
    }
    quit node
}

ClassMethod Nodes(class As %String, map As %String) As %List [ Private ]
{
    set structure = $select(map [ "<Structure>list": "list", 1: "delimited")
    set fields = ##class(%ZStep.Xml).Named(map, "Data"), at = 0
    while $listnext(fields, at, field) {
        set $listbuild(name, xml) = field
        set piece = ##class(%ZStep.Xml).Text(xml, "Piece"), delimiter = ##class(%ZStep.Xml).Text(xml, "Delimiter")
        if (piece '? .N) || (xml [ "<RetrievalCode>") {
            do $zunsupported("nested pieces or retrieval code, for " _ name _ " in the data map of " _ class)
        }
        set delimiter = $select(delimiter = "": "^", 1: @delimiter)
        set key = $listbuild(##class(%ZStep.Xml).Text(xml, "Node"), $select(piece = "": "node", 1: structure), delimiter)
        set listed = $get(names(key)), $list(listed, $select(piece = "": 1, 1: piece)) = name, names(key) = listed
    }
    set (nodes, key) = ""
    for {
        set key = $order(names(key))
        return:key="" nodes
        set nodes = nodes _ $listbuild($list(key, 1, 2) _ $listbuild(names(key), $list(key, 3)))
    }
}

}
