hello set name="Ada"
greet write "Hello"
 quit
