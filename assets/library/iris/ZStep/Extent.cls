/// Finds the stored objects of a class. An id of several pieces has `||` between them.
Class %ZStep.Extent [ Abstract ]
{

/// The name of the global node of an object, or "" if `id` cannot be an id of the class.
ClassMethod Node(class As %String, id As %String) As %String
{
    set node = ##class(%ZStep.Layout).Get(class, "data"), depth = ##class(%ZStep.Layout).Get(class, "depth"), first = 1
    quit:($length(id,"||")'=depth)||(("||"_id_"||")["||||") ""
    if node = "" {
        set parent = ##class(%ZStep.Layout).Get(class, "parentClass"), first = ##class(%ZStep.Layout).Get(parent, "depth") + 1
        set node = ##class(%ZStep.Layout).Below(..Node(parent, $piece(id, "||", 1, first - 1)), ##class(%ZStep.Layout).Get(class, "nest"))
    }
    for piece = first:1:depth {
        set node = $name(@node@($piece(id, "||", piece)))
    }
    quit node
}

/// The class of the stored object: `class` or a subclass of it. "" if there is no such object.
ClassMethod ClassOf(class As %String, id As %String) As %String
{
    set row = ..Node(class, id)
    quit:(row="")||'$data(@row) ""
    set root = ##class(%ZStep.Layout).Get(class, "root"), tag = ..Tag(root, row)
    quit:tag="" $select(class = root: class, 1: "")
    set:$extract(tag)="~" tag = $piece(tag, "~", *-1)
    set actual = $zclass($select(tag [ ".": tag, 1: $piece(root, ".", 1, *-1) _ "." _ tag))
    quit $select((actual '= "") && $listfind($zclass(actual, "supers"), class): actual, 1: "")
}

/// Gives `state` the properties that the id is made of.
ClassMethod SplitId(class As %String, id As %String, ByRef state)
{
    set keys = ##class(%ZStep.Layout).Get(class, "keys"), own = $select(keys = "": 1, 1: $listlength(keys))
    set inherited = $length(id, "||") - own
    set:inherited state(##class(%ZStep.Layout).Get(class, "parent")) = $piece(id, "||", 1, inherited)
    for n = 1:1:$listlength(keys) {
        set state($list(keys, n)) = $piece(id, "||", inherited + n)
    }
    set identity = ##class(%ZStep.Layout).Get(class, "identity")
    set:(identity'="")&&(keys="") state(identity) = +$piece(id, "||", *)
}

/// The ids of the class and its subclasses, as `ids(n)`. `ids` counts them.
ClassMethod Ids(class As %String, Output ids)
{
    kill ids
    set ids = 0, data = ##class(%ZStep.Layout).Get(class, "data")
    if data '= "" {
        do ..Collect(class, data, ##class(%ZStep.Layout).Get(class, "depth"), "", .ids)
        quit
    }
    do ..Ids(##class(%ZStep.Layout).Get(class, "parentClass"), .parents)
    for n = 1:1:parents {
        do ..Children(class, parents(n), .ids)
    }
}

/// The ids of the objects whose relationship `name` refers to `ownerId`, as Ids gives them.
ClassMethod Members(class As %String, name As %String, ownerId As %String, Output ids)
{
    kill ids
    set ids = 0
    if name = ##class(%ZStep.Layout).Get(class, "parent") {
        do ..Children(class, ownerId, .ids)
        quit
    }
    set indices = $zclass(class, "index"), at = 0
    while $listnext(indices, at, index) {
        continue:'$listsame($zclass(class, "index", index, "on"), $listbuild(name))
        do ##class(%ZStep.Indexing).Find(class, index, $listbuild(ownerId), .ids)
        return
    }
    do ..Ids(class, .all)
    for n = 1:1:all {
        do ##class(%ZStep.Row).Read(class, all(n), .state)
        set:$get(state(name))=ownerId ids($increment(ids)) = all(n)
    }
}

/// Adds to `ids` each id of the class that is `prefix` and then `depth` subscripts below `node`.
ClassMethod Collect(class As %String, node As %String, depth As %Integer, prefix As %String, ByRef ids)
{
    set key = ""
    for {
        set key = $order(@node@(key))
        quit:key=""
        if depth > 1 {
            do ..Collect(class, $name(@node@(key)), depth - 1, prefix _ key _ "||", .ids)
        } elseif ..ClassOf(class, prefix _ key) '= "" {
            set ids($increment(ids)) = prefix _ key
        }
    }
}

ClassMethod Children(class As %String, parentId As %String, ByRef ids) [ Private ]
{
    set own = ##class(%ZStep.Layout).Get(class, "depth") - $length(parentId, "||")
    // The node of any child, less its own subscripts.
    set id = parentId
    for n = 1:1:own {
        set id = id _ "||1"
    }
    set node = ..Node(class, id)
    do ..Collect(class, $name(@node, $qlength(node) - own), own, parentId _ "||", .ids)
}

/// What a row holds as its %%CLASSNAME.
ClassMethod Tag(root As %String, row As %String) As %String [ Private ]
{
    set nodes = ##class(%ZStep.Layout).Get(root, "nodes"), at = 0
    while $listnext(nodes, at, node) {
        set position = $listfind($list(node, 3), "%%CLASSNAME")
        continue:'position
        set place = ##class(%ZStep.Layout).Below(row, $list(node))
        return $select($list(node, 2) = "list": $listget($get(@place), position), 1: $get(@place))
    }
    quit ""
}

}
