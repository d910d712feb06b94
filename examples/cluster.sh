#!/usr/bin/env bash
# Solves a minimisation as independent jobs, and prints its optimum.
#
#   examples/cluster.sh FILE DEPTH [OPTIONS FOR GNU PARALLEL]
#
# To spread the jobs over machines that have cbc, add options such as
#   --sshlogin host1,host2 --transferfile {} --cleanup
set -euo pipefail
file=$1 depth=$2
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

extform branch -depth "$depth" -compress gzip -dir "$work" "$file"
cd "$work"
grep -q '"sense": "min"' manifest.json || { echo "$0: cbc misreads a maximisation in MPS" >&2; exit 1; }
nodes=(node*.mps.gz)

# cbc exits with 0 whatever happens, so each node has to account for itself.
parallel "$@" 'cbc {} -solve' ::: "${nodes[@]}" | awk -v nodes=${#nodes[@]} '
  /^Result - Optimal solution found/ { optimal = 1 }
  /^Objective value:/ && optimal { if (!solved++ || $3 < best) best = $3 + 0; optimal = 0 }
  /^(Result - .*|Problem is |Pre-processing says )infeasible/ { infeasible++ }
  END {
    if (solved + infeasible != nodes) { print "only " solved + infeasible " of " nodes " nodes were solved"; exit 1 }
    if (solved) printf "optimum %.10g\n", best; else print "infeasible"
  }'
