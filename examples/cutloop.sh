#!/usr/bin/env bash
# The loop of `extform knapsep -solver` for Gurobi and CPLEX.
#
#   examples/cutloop.sh gurobi|cplex MODEL OUTPUT [FLAGS FOR KNAPSEP]
#
# It stops when no cut is left, or after $ROUNDS rounds (default 50). Each round
# reads the merged model, so it separates earlier cuts too, and can end above the
# bound of -solver. The solvers' command lines follow their manuals.
set -euo pipefail
solver=$1 model=$2 output=$3
shift 3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

extform -quiet -pi 1 -o "$work/model.mps" "$model"
for round in $(seq "${ROUNDS:-50}"); do
  extform -quiet -pi 1 -relax -o "$work/relaxed.mps" "$work/model.mps"
  rm -f "$work/point.sol"
  case $solver in
    gurobi) (cd "$work" && gurobi_cl ResultFile=point.sol relaxed.mps) ;;
    cplex) (cd "$work" && cplex -c "read relaxed.mps" optimize "write point.sol") ;;
    *) echo "$0: want gurobi or cplex, found $solver" >&2 && exit 2 ;;
  esac >"$work/solver.log"
  [ -f "$work/point.sol" ] || { tail "$work/solver.log" >&2 && exit 1; }

  extform knapsep -quiet -merge -point "$work/point.sol" -report "$work/report.json" \
    -o "$work/next.mps" "$@" "$work/model.mps"
  mv "$work/next.mps" "$work/model.mps"
  cuts=$(sed -n 's/^ *"cuts": \([0-9]*\),$/\1/p' "$work/report.json")
  echo "round $round: $cuts cuts"
  [ "$cuts" -gt 0 ] || break
done
extform -pi 1 -o "$output" "$work/model.mps"
