$ wanted = P1
$ IF wanted .EQS. "" THEN wanted = "bolt"
$ count = 0
$ OPEN/READ in orders.dat
$ OPEN/WRITE out picked.dat
$next:
$ READ/END_OF_FILE=done in order
$ part = F$ELEMENT(0, ",", order)
$ IF part .EQS. wanted
$ THEN
$   WRITE out order
$   count = count + 1
$ ENDIF
$ GOTO next
$done:
$ CLOSE in
$ CLOSE out
$ WRITE SYS$OUTPUT "Orders for ''wanted': ''count'"
