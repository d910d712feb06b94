\ A mixed model as Gurobi would write it: three covering rows, a knapsack, a
\ continuous column, a constant, and names that other solvers refuse.
Maximize
 profit: 2 export - 4 open[north] - 5 open[south] - 6 open[west] + 10
Subject To
 town[a]: open[north] + open[south] >= 1
 town[b]: open[south] + open[west] >= 1
 town[c]: open[north] + open[west] >= 1
 staff: 3.5 open[north] + 4 open[south] + 5 open[west] <= 9
 shipping: export - open[west] <= 0.5
Bounds
 export <= 1.25
Binaries
 open[north] open[south] open[west]
End
