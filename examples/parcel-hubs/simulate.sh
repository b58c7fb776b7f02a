#!/bin/sh
# A made-up simulator: each city's pallets are its forecast, times a factor for the day and one of its own.
exec awk -F, -v seed="${HEDGELINE_SEED:-1}" -v count="${HEDGELINE_COUNT:-1}" '
  NR > 1 { city[NR] = $1; mean[NR] = $2 }
  END {
    srand(seed + 0)
    for (day = 1; day <= count; day++) {
      busy = 0.3 + 1.2 * rand()
      demand = ""
      for (row = 2; row <= NR; row++) {
        demand = demand (row > 2 ? ", " : "") "\"" city[row] "\": " int(2 * rand() * busy * mean[row] + 0.5)
      }
      print "{\"id\": \"day\", \"demand\": {" demand "}}"
    }
  }' "$(dirname "$0")/forecast.csv"
