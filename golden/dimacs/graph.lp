\ Problem: model
Minimize
 obj: x1 + x2 + x3 + x4
Subject To
 r1: x1 + x2 >= 1
 r2: x2 + x3 >= 1
 r3: x1 + x3 >= 1
 r4: x3 + x4 >= 1
Binary
 x1 x2 x3 x4
End
