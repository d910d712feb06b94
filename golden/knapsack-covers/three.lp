\ Problem: model
Maximize
 obj: 8 x1 + 7 x2 + 5 x3 + 0 v1 + 0 v2 + 0 v3
Subject To
 r1: 6 x1 + 5 x2 + 4 x3 <= 8
 d1: x1 + v1 = 1
 d2: x2 + v2 = 1
 d3: x3 + v3 = 1
 m1_1: v1 + v2 >= 1
 m1_2: v1 + v3 >= 1
 m1_3: v2 + v3 >= 1
 s5: w5_1 + w5_2 = 1
 a5_1_7: y5_1_5 + y5_1_6 - w5_1 >= 0
 a5_2_6: y5_2_6 - w5_2 >= 0
 k5_4: v1 - w5_1 >= 0
 k5_5: v2 - y5_1_5 - w5_2 >= 0
 k5_6: v3 - y5_1_6 - y5_2_6 >= 0
Bounds
 0 <= v1 <= 1
 0 <= v2 <= 1
 0 <= v3 <= 1
Binary
 x1 x2 x3
End
