ticket set age=70
price if age<12 write "reduced"
 else  write "full"
 write !
 quit
