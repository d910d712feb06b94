\ Example 12 of the paper, with costs of our own.
Minimize
 cost: 7 x1 + 8 x2 + 3 x3 + 4 x4 + 4 x5
Subject To
 demand: 10 x1 + 10 x2 + 5 x3 + 6 x4 + 7 x5 >= 10
Binary
 x1 x2 x3 x4 x5
End
