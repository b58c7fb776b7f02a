package io.hedgeline.solver.highs;

import static java.lang.Double.NEGATIVE_INFINITY;

import java.util.Arrays;

/** A minimising LP or MIP, built row by row in Java. */
public final class LinearModel {
  int columns;
  double[] cost = new double[16];
  double[] lower = new double[16];
  double[] upper = new double[16];
  int[] integrality = new int[16];
  boolean integer;
  double offset;

  int rows;
  double[] rowLower = new double[16];
  double[] rowUpper = new double[16];
  int[] rowStart = new int[16];
  final Sum entries = new Sum();

  public int continuous(double least, double most) {
    if (columns == cost.length) {
      cost = Arrays.copyOf(cost, columns * 2);
      lower = Arrays.copyOf(lower, columns * 2);
      upper = Arrays.copyOf(upper, columns * 2);
      integrality = Arrays.copyOf(integrality, columns * 2);
    }
    lower[columns] = least;
    upper[columns] = most;
    return columns++;
  }

  public int integer(double least, double most) {
    int column = continuous(least, most);
    integrality[column] = 1;
    integer = true;
    return column;
  }

  public int binary() {
    return integer(0, 1);
  }

  /** Adds {@code weight * sum} to the objective. */
  public void minimise(Sum sum, double weight) {
    for (int k = 0; k < sum.size; k++) {
      cost[sum.columns[k]] += weight * sum.factors[k];
    }
    offset += weight * sum.constant;
  }

  public void row(double least, Sum sum, double most) {
    if (rows == rowStart.length) {
      rowLower = Arrays.copyOf(rowLower, rows * 2);
      rowUpper = Arrays.copyOf(rowUpper, rows * 2);
      rowStart = Arrays.copyOf(rowStart, rows * 2);
    }
    rowLower[rows] = least - sum.constant;
    rowUpper[rows] = most - sum.constant;
    rowStart[rows++] = entries.size;
    entries.plus(sum, 1);
  }

  public void atMost(Sum sum, double most) {
    row(NEGATIVE_INFINITY, sum, most);
  }

  public int columns() {
    return columns;
  }
}
