%T ; Writes the time of day as [h]h:mm AM or PM
 write $$FUNC()
 quit
 ;
INT ; Puts the time in %TIM.
 set %TIM=$$FUNC()
 quit
 ;
FUNC() quit $$clock^%ZSTEPDATE($$now^%ZSTEPDATE())
