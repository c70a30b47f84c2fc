/// Makes and reads %Status values. Success is 1. Failure is "0 " and a list of errors, each a list of
/// a code, eight parameters, where it arose, and perhaps an embedded status.
Class %SYSTEM.Status [ Abstract ]
{

ClassMethod OK() As %Status
{
    quit 1
}

ClassMethod Error(code As %Integer, p1, p2, p3, p4, p5, p6, p7, p8) As %Status
{
    quit "0 " _ $listbuild($listbuild(code, p1, p2, p3, p4, p5, p6, p7, p8, $listbuild(, $namespace)))
}

ClassMethod IsOK(status As %Status) As %Boolean
{
    quit ''status
}

ClassMethod IsError(status As %Status) As %Boolean
{
    quit 'status
}

/// The errors of both, in order.
ClassMethod AppendStatus(first As %Status, second As %Status) As %Status
{
    quit:second first
    quit:first second
    quit "0 " _ ..Errors(first) _ ..Errors(second)
}

/// Puts `inner` inside the last error of `outer`, as its detail.
ClassMethod EmbedStatus(outer As %Status, inner As %Status) As %Status
{
    quit:inner outer
    quit:outer inner
    set errors = ..Errors(outer), last = $list(errors, *)
    set $list(last, 11) = ..AppendStatus($listget(last, 11, 1), inner), $list(errors, *) = last
    quit "0 " _ errors
}

/// Whether any error in `status` has one of the codes.
ClassMethod Equals(status As %Status, codes...) As %Boolean
{
    set found = $listfromstring(..GetErrorCodes(status))
    for i = 1:1:$get(codes) {
        return:$listfind(found, $get(codes(i), 0)) 1
    }
    quit 0
}

/// The codes, with commas between them.
ClassMethod GetErrorCodes(status As %Status) As %String
{
    set codes = "", errors = ..Errors(status), at = 0
    while $listnext(errors, at, error) {
        set codes = codes _ "," _ $listget(error)
        set:'$listget(error, 11, 1) codes = codes _ "," _ ..GetErrorCodes($list(error, 11))
    }
    quit $extract(codes, 2, *)
}

/// The messages, one to a line.
ClassMethod GetErrorText(status As %Status, language As %String) As %String
{
    set text = "", errors = ..Errors(status), at = 0
    while $listnext(errors, at, error) {
        set text = text _ $char(13, 10) _ ..Message(error)
    }
    quit $extract(text, 3, *)
}

ClassMethod GetOneErrorText(status As %Status, index As %Integer = 1, language As %String) As %String
{
    set error = $listget(..Errors(status), index)
    quit $select(error = "": "", 1: ..Message(error))
}

/// One message, without its `ERROR #n: `.
ClassMethod GetOneStatusText(status As %Status, index As %Integer = 1, language As %String) As %String
{
    quit $piece(..GetOneErrorText(status, index), ": ", 2, *)
}

/// Writes each message on a new line.
ClassMethod DisplayError(status As %Status = {$get(%objlasterror, 1)}) As %Status
{
    quit:status 1
    set text = ..GetErrorText(status)
    for line = 1:1:$length(text, $char(13, 10)) {
        write !, $piece(text, $char(13, 10), line)
    }
    quit 1
}

/// Adds the messages to `found(n)`, with "code" and "param" below each. `found` counts them.
/// The flag "d" also writes them.
ClassMethod DecomposeStatus(status As %Status, ByRef found, flags As %String = "", language As %String) As %Status
{
    set found = +$get(found), errors = ..Errors(status), at = 0
    while $listnext(errors, at, error) {
        set n = $increment(found), found(n) = ..Message(error)
        set found(n, "code") = $listget(error), found(n, "param") = 0
        for i = 1:1:8 {
            set:$listdata(error, i + 1) found(n, "param") = i, found(n, "param", i) = $list(error, i + 1)
        }
        set found(n, "namespace") = $listget($listget(error, 10), 2)
    }
    do:(flags["d")&&(flags'["-d") ..DisplayError(status)
    quit 1
}

/// The SQLCODE that a status stands for, with its message.
ClassMethod StatusToSQLCODE(status As %Status, Output message As %String) As %Integer
{
    set error = $listget(..Errors(status)), isSql = ($listget(error) = $$$SQLCode) || ($listget(error) = $$$SQLError)
    set message = $select(isSql: $listget(error, 3), 1: ..GetErrorText(status))
    quit $select(status: 0, isSql: $listget(error, 2), 1: -400)
}

/// The list of errors. A false value that is not a status counts as one error.
ClassMethod Errors(status As %Status) As %List [ Private ]
{
    quit:status ""
    set errors = $extract(status, 3, *)
    quit:($extract(status, 1, 2) = "0 ")&&(errors '= "")&&$listvalid(errors) errors
    quit $listbuild($listbuild($$$InvalidStatusCodeStructure, status))
}

ClassMethod Message(error As %List) As %String [ Private ]
{
    set text = $zstatustext(error), inner = $listget(error, 11, 1)
    quit:inner text
    set break = $char(13, 10)
    quit text _ $replace(break _ ..GetErrorText(inner), break, break _ "  > ")
}

}
