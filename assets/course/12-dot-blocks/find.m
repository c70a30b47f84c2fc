find set text="a man a plan"
first set at=0
 for i=1:1:$length(text) do
 . set char=$extract(text,i)
 . if char=" " set at=i quit
 write "First space: ",at,!
 quit
