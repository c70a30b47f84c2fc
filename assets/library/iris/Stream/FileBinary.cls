/// Bytes in a file. The first read loads the whole file, and %Save writes it.
Class %Stream.FileBinary Extends %Stream.Object
{

Property Filename As %String;

Property LineTerminator As %String [ InitialExpression = {$char(10)} ];

/// Whether the file is deleted when the object closes.
Property RemoveOnClose As %Boolean [ InitialExpression = 0 ];

Property LastModified As %TimeStamp [ Calculated ];

/// Makes this the stream of a file, which need not exist yet.
Method LinkToFile(filename As %String = "") As %Status
{
    if filename = "" { quit $$$ERROR(5012, filename) }
    do ..Discard()
    set i%Filename = ##class(%File).NormalizeFilename(filename), i%State = "stored"
    quit 1
}

Method FilenameSet(filename As %String) As %Status
{
    quit ..LinkToFile(filename)
}

Method MoveToEnd() As %Status
{
    if '##class(%File).Exists(i%Filename) && (i%State = "stored") { quit ..Clear() }
    quit ##super()
}

/// In bytes, once the contents are in the file.
Method SizeGet() As %Integer
{
    if (i%State = "changed") || (i%Filename = "") { quit i%Length }
    set size = $zfile("size", i%Filename)
    quit $select(size < 0: 0, 1: size)
}

Method LastModifiedGet() As %TimeStamp
{
    set horolog = ##class(%File).GetFileDateModified(i%Filename)
    quit $select(horolog < 0: "", 1: $zdatetime(horolog, 3))
}

Method %Id() As %String
{
    quit i%Filename
}

Method %Oid() As %ObjectIdentity
{
    quit $select(i%Filename = "": "", 1: $listbuild(i%Filename, $classname()))
}

ClassMethod %OpenId(filename As %String, concurrency, Output status As %Status) As %Stream.Object
{
    set stream = ..%New(), status = stream.LinkToFile(filename)
    quit $select(status: stream, 1: "")
}

ClassMethod %Open(oid As %ObjectIdentity, concurrency, Output status As %Status) As %Stream.Object
{
    quit ..%OpenId($listget(oid), , .status)
}

Method %OnClose() As %Status
{
    if i%RemoveOnClose { do ##class(%File).Delete(i%Filename) }
    quit 1
}

Method Encoding() As %String [ Internal ]
{
    quit "RAW"
}

/// The file's name in a spelling of our own, so that a device that the program has open is left alone.
Method Device() As %String [ Internal ]
{
    quit ##class(%File).GetDirectory(i%Filename) _ "./" _ ##class(%File).GetFilename(i%Filename)
}

Method Load() As %Status [ Internal ]
{
    if $zfile("kind", i%Filename) '= "file" { quit $$$ERROR(5012, i%Filename) }
    set device = ..Device(), previous = $io, left = $zfile("size", i%Filename), encoding = ..Encoding(), held = ""
    open device:("RUK\RAW\"):0
    if '$test { quit $$$ERROR(5005, i%Filename) }
    use device
    while left > 0 {
        read bytes#$select(left < 32000: left, 1: 32000)
        set left = left - $length(bytes), bytes = held _ bytes, whole = $length(bytes)
        if left && (encoding = "UTF8") { set whole = ..WholeCharacters(bytes) }
        do ..Append($zconvert($extract(bytes, 1, whole), "I", encoding))
        set held = $extract(bytes, whole + 1, *)
    }
    close device
    use previous
    quit 1
}

/// How many of some bytes of UTF-8 come before a character that may go on in the next ones.
ClassMethod WholeCharacters(bytes As %String) As %Integer [ Internal ]
{
    for position = $length(bytes):-1:$length(bytes) - 2 {
        if $ascii(bytes, position) >= 192 { return position - 1 }
    }
    quit $length(bytes)
}

Method Store() As %Status [ Internal ]
{
    if i%State '= "changed" { quit 1 }
    if i%Filename = "" { set i%Filename = ##class(%File).TempFilename("stream") }
    set device = ..Device(), previous = $io, encoding = ..Encoding(), held = ""
    open device:("WNUK\RAW\"):0
    if '$test { quit $$$ERROR(5005, i%Filename) }
    use device
    for index = 1:1:$get(i%Chunks) {
        // The two halves of a surrogate pair are converted together.
        set text = held _ i%Chunks(index), held = ""
        if (index < i%Chunks) && ($ascii($extract(text, *)) \ 1024 = 54) { set held = $extract(text, *), $extract(text, *) = "" }
        write $zconvert(text, "O", encoding)
    }
    close device
    use previous
    quit 1
}

}
