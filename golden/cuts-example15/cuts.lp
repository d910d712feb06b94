\ Problem: model
Minimize
 cost: 0 x1 + 0 x2 + 0 x3 + 0 x4 + 0 x5 + 0 x6 + 0 x7 + 0 x8
Subject To
 cut1_demand: x4 >= 1
Binary
 x1 x2 x3 x4 x5 x6 x7 x8
End
