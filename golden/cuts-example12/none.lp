\ Problem: model
Minimize
 cost: 0 x1 + 0 x2 + 0 x3 + 0 x4 + 0 x5
Subject To
 pad: 0 x1 >= 0
Binary
 x1 x2 x3 x4 x5
End
