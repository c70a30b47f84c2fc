/// Reads and writes the nodes of one stored object, as a state of %ZStep.State.
Class %ZStep.Row [ Abstract ]
{

ClassMethod Read(class As %String, id As %String, Output state)
{
    kill state
    set row = ##class(%ZStep.Extent).Node(class, id), nodes = ##class(%ZStep.Layout).Get(class, "nodes"), at = 0
    while $listnext(nodes, at, node) {
        set $listbuild(subscripts, structure, names, delimiter) = node
        set place = ##class(%ZStep.Layout).Below(row, subscripts)
        if structure = "subnode" {
            merge state($list(names)) = @place
            continue
        }
        set data = $get(@place)
        set:structure="node" data = $listbuild(data)
        set:structure="delimited" data = $listfromstring(data, delimiter)
        do ..Unpack(class, names, data, .state)
    }
    do ##class(%ZStep.Extent).SplitId(class, id, .state)
}

/// Positions that belong to no property keep what they hold.
ClassMethod Write(class As %String, id As %String, ByRef state)
{
    set state("%%CLASSNAME") = ##class(%ZStep.Layout).Get(class, "tag")
    set row = ##class(%ZStep.Extent).Node(class, id), nodes = ##class(%ZStep.Layout).Get(class, "nodes"), at = 0
    while $listnext(nodes, at, node) {
        set $listbuild(subscripts, structure, names, delimiter) = node
        set place = ##class(%ZStep.Layout).Below(row, subscripts)
        if structure = "subnode" {
            kill @place
            merge @place = state($list(names))
            zkill @place
        } elseif structure = "node" {
            set @place = ..Packed(class, $list(names), .state)
        } elseif structure = "list" {
            set @place = ..Pack(class, names, $get(@place), .state)
        } else {
            set @place = $listtostring(..Pack(class, names, $listfromstring($get(@place), delimiter), .state), delimiter, 1)
        }
    }
    set:'$data(@row) @row = ""
    kill state("%%CLASSNAME")
}

/// The one list that a serial object is stored as.
ClassMethod Serialize(class As %String, ByRef state) As %List
{
    quit ..Pack(class, ..SerialNames(class), "", .state)
}

ClassMethod Deserialize(class As %String, serial As %List, Output state)
{
    kill state
    do ..Unpack(class, ..SerialNames(class), serial, .state)
}

/// A property as one value. A list is a $LIST of its elements, and an array one of key and element
/// pairs. An element that is an object is an OID, which may lack its class.
ClassMethod Packed(class As %String, name As %String, ByRef state) As %String
{
    quit:$data(state(name))<10 $get(state(name))
    set $listbuild(holds, collection, type, storedAs) = ##class(%ZStep.Shape).Of(class, name), (packed, key) = ""
    for {
        set key = $order(state(name, key), 1, element)
        return:key="" packed
        set:(holds'="literal")&&(storedAs'="") element = $listbuild(element)
        set packed = packed _ $listbuild($select(collection = "list": element, 1: $listbuild(key, element)))
    }
}

ClassMethod Pack(class As %String, names As %List, data As %List, ByRef state) As %List [ Private ]
{
    for position = 1:1:$listlength(names) {
        set name = $listget(names, position)
        set:(name'="")&&$data(state(name)) $list(data, position) = ..Packed(class, name, .state)
    }
    quit data
}

ClassMethod Unpack(class As %String, names As %List, data As %List, ByRef state) [ Private ]
{
    for position = 1:1:$listlength(names) {
        set name = $listget(names, position), value = $listget(data, position)
        continue:(name="")||'$zclass(class, "property", name)
        set $listbuild(holds, collection, type, storedAs) = ##class(%ZStep.Shape).Of(class, name)
        set state(name) = $select(collection = "": value, 1: "")
        continue:collection=""
        for n = 1:1:$listlength(value) {
            set key = n, element = $listget(value, n)
            set:collection="array" key = $list(element), element = $listget(element, 2)
            set state(name, key) = $select((holds '= "literal") && (storedAs '= ""): $listget(element), 1: element)
        }
    }
}

ClassMethod SerialNames(class As %String) As %List [ Private ]
{
    set names = "", nodes = ##class(%ZStep.Layout).Get(class, "nodes"), at = 0
    while $listnext(nodes, at, node) {
        set names = names _ $list(node, 3)
    }
    quit names
}

}
