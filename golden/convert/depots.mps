NAME model FREE
OBJSENSE
    MAX
ROWS
 N profit
 G town[a]
 G town[b]
 G town[c]
 L staff
 L shipping
COLUMNS
 export profit 2 shipping 1
 MARKER 'MARKER' 'INTORG'
 open[north] profit -4 town[a] 1
 open[north] town[c] 1 staff 3.5
 open[south] profit -5 town[a] 1
 open[south] town[b] 1 staff 4
 open[west] profit -6 town[b] 1
 open[west] town[c] 1 staff 5
 open[west] shipping -1
 MARKER 'MARKER' 'INTEND'
 objconst profit 10
RHS
 RHS town[a] 1
 RHS town[b] 1
 RHS town[c] 1
 RHS staff 9
 RHS shipping 0.5
BOUNDS
 UP BND export 1.25
 UP BND open[north] 1
 UP BND open[south] 1
 UP BND open[west] 1
 FX BND objconst 1
ENDATA
