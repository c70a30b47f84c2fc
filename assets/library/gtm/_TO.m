%TO ; Converts the $HOROLOG time in %TN (by default, now) to [h]h:mm AM or PM in %TS
INT set %TS=$$clock^%ZSTEPDATE($get(%TN,$$now^%ZSTEPDATE()))
 quit
