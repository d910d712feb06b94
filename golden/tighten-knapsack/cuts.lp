\ Problem: model
Minimize
 cost: 0 x1 + 0 x2 + 0 x3 + 0 x4 + 0 x5 + 0 x6 + 0 x7 + 0 x8
Subject To
 pad: 0 x1 >= 0
User Cuts
 cut1_demand: x2 + 2 x3 + 4 x4 + 2 x5 + x6 + x7 + x8 >= 9
Binary
 x1 x2 x3 x4 x5 x6 x7 x8
End
