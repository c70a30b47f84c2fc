$ INQUIRE key "Part"
$ OPEN/READ f parts.dat
$ READ/KEY='key' f part
$ CLOSE f
$ count = 2
$ WRITE SYS$OUTPUT "Found ", part, " x", count
$ WRITE SYS$OUTPUT F$TIME()
