=obj= 16.5
a 1
b 0
c 1
d 0
e1 1
