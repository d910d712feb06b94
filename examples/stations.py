"""Place stations so that every district is served, with PuLP, extform and CBC.

docs/walkthrough.md explains each step. The files go to the current folder.
"""

import math
import random
import subprocess

import pulp

# The town: districts and possible sites, at random in a square of 20 km.
random.seed(4)
REACH = 1.8  # km
districts = {f"district{i}": (20 * random.random(), 20 * random.random()) for i in range(400)}
sites = {f"site{j}": (20 * random.random(), 20 * random.random()) for j in range(400)}
cost = {site: 10 + int(5 * random.random()) for site in sites}
near = {d: [s for s in sites if math.dist(districts[d], sites[s]) <= REACH] for d in districts}

# 1. Write the model.
model = pulp.LpProblem("stations", pulp.LpMinimize)
build = pulp.LpVariable.dicts("build", sites, cat="Binary")
model += pulp.lpSum(cost[s] * build[s] for s in sites), "cost"
for d in districts:
    model += pulp.lpSum(build[s] for s in near[d]) >= 1, f"serve_{d}"
model.writeMPS("stations.mps")

# 2. Tighten it.
subprocess.run(["extform", "tighten", "-o", "tight.mps", "stations.mps"], check=True)

# 3. Solve the tightened model.
columns, tight = pulp.LpProblem.fromMPS("tight.mps")
tight.solve(pulp.COIN_CMD(msg=False))
print("status:", pulp.LpStatus[tight.status])

# 4. Read the answer back, by the names that we gave.
for variable in model.variables():
    variable.varValue = columns[variable.name].varValue
chosen = [s for s in sites if build[s].value() > 0.5]
print("cost:", round(model.objective.value()))
print("districts served:", sum(any(s in chosen for s in near[d]) for d in districts), "of", len(districts))
print("build at:", ", ".join(chosen))
