NAME model FREE
ROWS
 N obj
 G r1
 G r2
 G r3
 E s1
 G a1_1_2
 G a1_2_3
 G k1_1
 G k1_2
 G k1_3
 E s2
 G a2_1_3
 G a2_2_1
 G k2_1
 G k2_2
 G k2_3
 E s3
 G a3_1_2
 G a3_2_1
 G k3_1
 G k3_2
 G k3_3
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1 obj 1 r1 1
 x1 r3 1 k1_1 1
 x1 k2_1 1 k3_1 1
 x2 obj 1 r1 1
 x2 r2 1 k1_2 1
 x2 k2_2 1 k3_2 1
 x3 obj 1 r2 1
 x3 r3 1 k1_3 1
 x3 k2_3 1 k3_3 1
 MARKER 'MARKER' 'INTEND'
 w1_1 s1 1 a1_1_2 -1
 w1_1 k1_1 -1
 w1_2 s1 1 a1_2_3 -1
 w1_2 k1_2 -1
 y1_1_2 a1_1_2 1 k1_2 -1
 y1_1_3 a1_1_2 1 k1_3 -1
 y1_2_3 a1_2_3 1 k1_3 -1
 w2_1 s2 1 a2_1_3 -1
 w2_1 k2_2 -1
 w2_2 s2 1 a2_2_1 -1
 w2_2 k2_3 -1
 y2_1_1 a2_1_3 1 k2_1 -1
 y2_1_3 a2_1_3 1 k2_3 -1
 y2_2_1 a2_2_1 1 k2_1 -1
 w3_1 s3 1 a3_1_2 -1
 w3_1 k3_1 -1
 w3_2 s3 1 a3_2_1 -1
 w3_2 k3_3 -1
 y3_1_2 a3_1_2 1 k3_2 -1
 y3_1_3 a3_1_2 1 k3_3 -1
 y3_2_2 a3_2_1 1 k3_2 -1
RHS
 RHS r1 1
 RHS r2 1
 RHS r3 1
 RHS s1 1
 RHS s2 1
 RHS s3 1
BOUNDS
 UP BND x1 1
 UP BND x2 1
 UP BND x3 1
ENDATA
