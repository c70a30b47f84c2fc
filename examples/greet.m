greet read "name? ",name
say write !,"hello ",name,!
 quit
