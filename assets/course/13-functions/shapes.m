shapes do show(3,4)
 quit
show(w,h) write "Area ",$$area(w,h)
 write ", edge ",$$edge(w,h),!
 quit
area(w,h) quit w*h
edge(w,h) quit 0
