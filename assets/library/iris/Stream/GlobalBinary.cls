/// Bytes that %Save keeps in a global: ^IRIS.Stream(id) counts the chunks, which lie below it.
Class %Stream.GlobalBinary Extends %Stream.Object
{

Property Id [ Internal ];

Method %Id() As %String
{
    quit i%Id
}

Method %Oid() As %ObjectIdentity
{
    quit $select(i%Id = "": "", 1: $listbuild(i%Id, $classname()))
}

ClassMethod %ExistsId(id As %String) As %Boolean
{
    quit (id '= "") && $data(^IRIS.Stream(id))
}

ClassMethod %OpenId(id As %String, concurrency, Output status As %Status) As %Stream.Object
{
    set status = $select(..%ExistsId(id): 1, 1: $$$ERROR(5809, $classname(), id))
    if 'status { quit "" }
    set stream = ..%New(), stream.Id = id, stream.State = "stored"
    quit stream
}

ClassMethod %Open(oid As %ObjectIdentity, concurrency, Output status As %Status) As %Stream.Object
{
    quit ..%OpenId($listget(oid), , .status)
}

ClassMethod %DeleteId(id As %String) As %Status
{
    if '..%ExistsId(id) { quit $$$ERROR(5810, $classname(), id) }
    kill ^IRIS.Stream(id)
    quit 1
}

ClassMethod %Delete(oid As %ObjectIdentity) As %Status
{
    quit ..%DeleteId($listget(oid))
}

Method Load() As %Status [ Internal ]
{
    for index = 1:1:$get(^IRIS.Stream(i%Id)) { do ..Append(^IRIS.Stream(i%Id, index)) }
    quit 1
}

Method Store() As %Status [ Internal ]
{
    if i%Id = "" { set i%Id = $increment(^IRIS.Stream) } elseif i%State '= "changed" { quit 1 }
    kill ^IRIS.Stream(i%Id)
    set ^IRIS.Stream(i%Id) = 0
    merge ^IRIS.Stream(i%Id) = i%Chunks
    quit 1
}

}
