hello set name="Ada"
greet write "Hello, ",name,"!"
 quit
