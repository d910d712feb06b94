\ Problem: model
Minimize
 obj: x1 + x2 + x3 + x4 + x5
Subject To
 r1: x1 + x2 >= 1
 r2: x2 + x3 >= 1
 r3: x3 + x4 >= 1
 r4: x4 + x5 >= 1
 r5: x1 + x5 >= 1
Bounds
 x1 = 1
General
 x1
Binary
 x2 x3 x4 x5
End
