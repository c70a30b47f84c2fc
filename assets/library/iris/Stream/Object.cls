/// Text or bytes of any length, read and written in order.
/// The contents are held in memory. A subclass may load them from elsewhere, and save them there.
Class %Stream.Object Extends %RegisteredObject [ Abstract ]
{

/// A chunk is short, so that a position within it is quick to find.
Parameter CHUNK = 2048;

Parameter CHARACTER = 0;

/// Whether ReadLine takes CR LF for a line terminator of LF.
Parameter DROPSRETURN = 0;

Property AtEnd As %Boolean [ InitialExpression = 0 ];

Property LineTerminator As %String [ InitialExpression = {$char(13, 10)} ];

Property Size As %Integer [ Calculated ];

/// The contents, from 1. The top node counts the chunks.
Property Chunks [ Internal, MultiDimensional ];

Property Length As %Integer [ InitialExpression = 0, Internal ];

/// The text that is being read, the next position within it, and the last chunk that it took in.
Property Buffer [ Internal ];

Property Offset As %Integer [ InitialExpression = 1, Internal ];

Property Taken As %Integer [ InitialExpression = 0, Internal ];

/// "reading", "writing", or "" at the start.
Property Activity [ Internal ];

/// "stored" until the contents are loaded, "changed" until they are saved, or "".
Property State [ Internal ];

/// Reads up to so many characters, and sets length to their count, or to -1 past the end.
Method Read(ByRef length As %Integer = 32000, ByRef status As %Status) As %String
{
    set status = $select(i%Activity = "reading": 1, 1: ..StartReading())
    set text = $extract(i%Buffer, i%Offset, i%Offset + length - 1), i%Offset = i%Offset + $length(text)
    while ($length(text) < length) && (i%Taken < $get(i%Chunks)) {
        set i%Buffer = i%Chunks($increment(i%Taken)), part = $extract(i%Buffer, 1, length - $length(text))
        set text = text _ part, i%Offset = $length(part) + 1
    }
    set i%AtEnd = (i%Taken >= $get(i%Chunks)) && (i%Offset > $length(i%Buffer))
    set length = $select((text = "") && i%AtEnd: -1, 1: $length(text))
    quit text
}

/// Reads a line without its terminator. ended tells whether it had one.
Method ReadLine(ByRef length As %Integer = 32000, ByRef status As %Status, ByRef ended As %Boolean) As %String
{
    set status = $select(i%Activity = "reading": 1, 1: ..StartReading())
    set after = $find(i%Buffer, i%LineTerminator, i%Offset)
    if 'after { set after = ..TakeLine(length) }
    set last = after - $length(i%LineTerminator) - 1, ended = (after > i%Offset) && (last - i%Offset < length)
    if 'ended { quit ..Read(.length) }
    set line = $extract(i%Buffer, i%Offset, last), i%Offset = after
    if ..#DROPSRETURN && ($extract(line, *) = $char(13)) { set line = $extract(line, 1, *-1) }
    set length = $length(line), i%AtEnd = (i%Taken = i%Chunks) && (after > $length(i%Buffer))
    quit line
}

/// Reads a line of any length.
Method ReadLineIntoStream(ByRef status As %Status) As %Stream.Object
{
    set line = ##class(%Stream.TmpCharacter).%New()
    do { do line.Write(..ReadLine(, .status, .ended)) } while 'ended && 'i%AtEnd
    quit line
}

/// Adds to the stream. The first write replaces the contents, unless it follows MoveToEnd.
Method Write(data As %String = "") As %Status
{
    if i%Activity '= "writing" { do ..Clear() }
    set i%State = "changed"
    do ..Append(data)
    quit 1
}

Method WriteLine(data As %String = "") As %Status
{
    quit ..Write(data _ i%LineTerminator)
}

Method Rewind() As %Status
{
    set (i%Activity, i%Buffer) = "", (i%Taken, i%AtEnd) = 0, i%Offset = 1
    quit 1
}

/// Makes the next write add to the contents.
Method MoveToEnd() As %Status
{
    set status = ..Fetch(), i%Activity = "writing"
    quit status
}

/// Makes the next read start at a position, counted from 1.
Method MoveTo(position As %Integer) As %Boolean
{
    if '..StartReading() || (position < 1) || (position > (i%Length + 1)) { quit 0 }
    set i%Taken = position - 1 \ ..#CHUNK, i%Offset = position - 1 # ..#CHUNK + 1
    if i%Offset > 1 { set i%Buffer = i%Chunks($increment(i%Taken)) }
    quit 1
}

Method Clear() As %Status
{
    do ..Discard()
    set i%Activity = "writing", i%State = "changed"
    quit 1
}

Method Flush() As %Status
{
    quit 1
}

/// Writes all of another stream, or a string, to this one.
Method CopyFrom(source As %Stream.Object) As %Status
{
    if '$isobject(source) { quit ..Write(source) }
    set status = source.Rewind()
    while status && 'source.AtEnd {
        set text = source.Read(32000, .status)
        if status { set status = ..Write(text) }
    }
    quit status
}

Method CopyFromAndSave(source As %Stream.Object) As %Status
{
    set status = ..CopyFrom(source)
    quit $select(status: ..%Save(), 1: status)
}

/// Writes the rest of the stream, or so many characters of it, to the current device.
Method OutputToDevice(ByRef length As %Integer = -1) As %Status
{
    set left = $select(length < 0: ..Size, 1: length), length = 0, status = 1
    if i%AtEnd { do ..Rewind() }
    while (left > 0) && 'i%AtEnd && status {
        set text = ..Read($select(left < 32000: left, 1: 32000), .status)
        write text
        set left = left - $length(text), length = length + $length(text)
    }
    quit status
}

/// The position of target, at or after a position, or -1.
Method FindAt(position As %Integer, target As %String, ByRef unused, caseless As %Boolean = 0) As %Integer
{
    if position < 1 { set position = 1 }
    if caseless { set target = $zconvert(target, "L") }
    while ..MoveTo(position) {
        set text = ..Read(32000 + $length(target))
        set after = $find($select(caseless: $zconvert(text, "L"), 1: text), target)
        if after { return position + after - $length(target) - 1 }
        set position = position + 32000
    }
    quit -1
}

Method SizeGet() As %Integer
{
    do ..Fetch()
    quit i%Length
}

Method IsCharacter() As %Boolean
{
    quit ..#CHARACTER
}

Method IsNull() As %Boolean
{
    quit (i%State = "") && 'i%Length
}

Method %IsModified() As %Boolean
{
    quit i%State = "changed"
}

Method %Save() As %Status
{
    set status = ..Store()
    if status && (i%State = "changed") { set i%State = "" }
    do ..Rewind()
    quit status
}

/// All of the stream as one string.
Method %Contents() As %String [ Internal ]
{
    set status = ..Fetch(), text = ""
    if 'status { throw ##class(%Exception.StatusException).CreateFromStatus(status) }
    for index = 1:1:$get(i%Chunks) { set text = text _ i%Chunks(index) }
    quit text
}

/// Appends the stored contents. A subclass that stores them overrides this, and Store.
Method Load() As %Status [ Internal ]
{
    quit 1
}

Method Store() As %Status [ Internal ]
{
    quit 1
}

/// Loads the contents, unless they are here.
Method Fetch() As %Status [ Internal ]
{
    if i%State '= "stored" { quit 1 }
    set status = ..Load()
    if status { set i%State = "" }
    quit status
}

Method Discard() [ Internal ]
{
    kill i%Chunks
    set i%Length = 0
    do ..Rewind()
}

/// Every chunk but the last is full.
Method Append(data As %String) [ Internal ]
{
    set room = -i%Length # ..#CHUNK, size = $length(data), i%Length = i%Length + size
    if room { set i%Chunks(i%Chunks) = i%Chunks(i%Chunks) _ $extract(data, 1, room) }
    for from = room + 1:..#CHUNK:size { set i%Chunks($increment(i%Chunks)) = $extract(data, from, from + ..#CHUNK - 1) }
}

Method StartReading() As %Status [ Internal ]
{
    do ..Rewind()
    set i%Activity = "reading"
    quit ..Fetch()
}

/// Takes chunks into the buffer until it holds a whole line or more than limit. Gives what $FIND does.
Method TakeLine(limit As %Integer) As %Integer [ Internal ]
{
    set text = $extract(i%Buffer, i%Offset, *), after = 0, limit = limit + $length(i%LineTerminator)
    while 'after && ($length(text) < limit) && (i%Taken < $get(i%Chunks)) {
        set text = text _ i%Chunks($increment(i%Taken)), after = $find(text, i%LineTerminator)
    }
    set i%Buffer = text, i%Offset = 1
    quit after
}

}
