\ Example 13 of the paper, with costs of our own.
Minimize
 cost: 5 x1 + 5 x2 + 5 x3 + 4 x4 + 4 x5
Subject To
 demand: 6 x1 + 6 x2 + 5 x3 + 4 x4 + 4 x5 >= 13
Binary
 x1 x2 x3 x4 x5
End
