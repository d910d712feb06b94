\ Problem: model
Minimize
 cost: 2 x1 + 2 x2 + 9 x3 + 12 x4 + 10 x5 + 3 x6 + 7 x7 + 4 x8
Subject To
 demand: 10 x1 + 10 x2 + 80 x3 + 100 x4 + 80 x5 + 20 x6 + 50 x7 + 25 x8 >= 280
 cut1_demand: x1 + x6 + x7 + x8 >= 1
Binary
 x1 x2 x3 x4 x5 x6 x7 x8
End
