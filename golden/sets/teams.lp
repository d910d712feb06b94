\ Problem: model
Minimize
 obj: Ann + Bo + Mary_Lou + Cy + Dee
Subject To
 r1: Ann + Bo + Mary_Lou >= 1
 r2: Bo + Cy >= 1
 r3: Ann + Cy + Dee >= 1
Binary
 Ann Bo Mary_Lou Cy Dee
End
