NAME model FREE
ROWS
 N cost
 G demand
 G cut1_demand
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1 cost 2 demand 10
 x2 cost 2 demand 10
 x2 cut1_demand 1
 x3 cost 9 demand 80
 x3 cut1_demand 2
 x4 cost 12 demand 100
 x4 cut1_demand 4
 x5 cost 10 demand 80
 x5 cut1_demand 2
 x6 cost 3 demand 20
 x6 cut1_demand 1
 x7 cost 7 demand 50
 x7 cut1_demand 1
 x8 cost 4 demand 25
 x8 cut1_demand 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS demand 280
 RHS cut1_demand 9
BOUNDS
 UP BND x1 1
 UP BND x2 1
 UP BND x3 1
 UP BND x4 1
 UP BND x5 1
 UP BND x6 1
 UP BND x7 1
 UP BND x8 1
ENDATA
