NAME model FREE
ROWS
 N cost
 G cut1_demand
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x1 cut1_demand 1
 x2 cut1_demand 1
 x3 cut1_demand 1
 x4 cut1_demand 1
 x5 cut1_demand 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS cut1_demand 3
BOUNDS
 UP BND x1 1
 UP BND x2 1
 UP BND x3 1
 UP BND x4 1
 UP BND x5 1
ENDATA
