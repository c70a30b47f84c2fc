/// The methods that every index has: `Open` here is `CodeIdxOpen` for CodeIdx. Each takes a value for
/// each property of the index first. OWNER is the class and MEMBER the index.
Class %ZStep.Index [ Abstract ]
{

Parameter OWNER;

Parameter MEMBER;

/// After the values: a concurrency, and a variable for the status.
ClassMethod Open(arguments...) As %Persistent
{
    set id = ##class(%ZStep.Indexing).First(..#OWNER, ..#MEMBER, .arguments, .count)
    if id = "" {
        set arguments(count + 2) = $$$ERROR($$$KeyValueNotFound, ..#MEMBER, $get(arguments(1)))
        quit ""
    }
    set object = $classmethod(..#OWNER, "%OpenId", id, $get(arguments(count + 1), -1), .status)
    set arguments(count + 2) = status
    quit object
}

/// After the values: a variable for the id.
ClassMethod Exists(arguments...) As %Boolean
{
    set id = ##class(%ZStep.Indexing).First(..#OWNER, ..#MEMBER, .arguments, .count), arguments(count + 1) = id
    quit id '= ""
}

ClassMethod Delete(arguments...) As %Status
{
    set id = ##class(%ZStep.Indexing).First(..#OWNER, ..#MEMBER, .arguments)
    quit:id="" $$$ERROR($$$DeleteObjectNotFound, ..#OWNER, $get(arguments(1)))
    quit $classmethod(..#OWNER, "%DeleteId", id)
}

}
