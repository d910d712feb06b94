\ Problem: model
Minimize
 cost: 0 x1 + 0 x2 + 0 x3 + 0 x4 + 0 x5
Subject To
 cut1_demand: 2 x1 + 2 x2 + x3 + x4 + x5 >= 2
 cut2_demand: 3 x1 + 3 x2 + 2 x3 + 2 x4 + x5 >= 3
Binary
 x1 x2 x3 x4 x5
End
