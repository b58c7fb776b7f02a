package io.hedgeline.solver.planning;

/** What a node of the search has settled about one resource. */
enum Fixing {
  FREE,
  COMMITTED,
  EXCLUDED
}
