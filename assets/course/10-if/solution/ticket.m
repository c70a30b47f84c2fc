ticket set age=70
price if (age<12)!(age>64) write "reduced"
 else  write "full"
 write !
 quit
