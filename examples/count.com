$! Counts up to its first parameter, or to 3.
$ limit = 3
$ if p1 .nes. "" then limit = f$integer(p1)
$ count = 0
$again:
$ count = count + 1
$ write sys$output "Line ", count
$ if count .lt. limit then goto again
$ exit
