spaces set width=6,height=7
area set area = width * height
 if area>40 write "large"
 else write "small"
 quit
