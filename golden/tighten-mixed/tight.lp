\ Problem: model
Maximize
 profit: 2 n_export - 4 open(north) - 5 open(south) - 6 open(west) + 10 objconst
Subject To
 town(a): open(north) + open(south) >= 1
 town(b): open(south) + open(west) >= 1
 town(c): open(north) + open(west) >= 1
 staff: 3.5 open(north) + 4 open(south) + 5 open(west) <= 9
 shipping: n_export - open(west) <= 0.5
 cut1_town(a): open(north) + open(south) + open(west) >= 2
Bounds
 0 <= n_export <= 1.25
 objconst = 1
Binary
 open(north) open(south) open(west)
End
