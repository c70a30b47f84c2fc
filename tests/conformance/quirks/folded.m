folded ; # gives back its left side as it was spelled, unless the compiler has worked it out
 write 0_5#1E7," ",("0"_5)#1E7," ","05"#1E7," ",(0)_(5)#(1E7),!
 write '1_5#1E7," ","0"_'0#1E7," ",+0_5#1E7," ",0_(-4)#(-.0005)," ",(1-1)_5#1E7," ",1>2_5#1E7,!
 write +(-1E-43)_(9E46)#(382279775E5),!
 quit
