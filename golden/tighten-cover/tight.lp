\ Problem: model
Minimize
 obj: x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9
Subject To
 r1: x1 + x2 + x3 >= 1
 r2: x1 + x4 + x7 >= 1
 r3: x1 + x5 + x9 >= 1
 r4: x1 + x6 + x8 >= 1
 r5: x2 + x4 + x9 >= 1
 r6: x2 + x5 + x8 >= 1
 r7: x2 + x6 + x7 >= 1
 r8: x3 + x4 + x8 >= 1
 r9: x3 + x5 + x7 >= 1
 r10: x3 + x6 + x9 >= 1
 r11: x4 + x5 + x6 >= 1
 r12: x7 + x8 + x9 >= 1
 cut1_r1: x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 >= 4
 cut2_r1: x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 >= 5
Binary
 x1 x2 x3 x4 x5 x6 x7 x8 x9
End
