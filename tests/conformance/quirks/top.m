 ; A call enters below the comments at the top.

top(n) quit n*2
