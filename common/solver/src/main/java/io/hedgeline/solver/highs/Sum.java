package io.hedgeline.solver.highs;

import java.util.Arrays;

/** A linear expression over a model's columns, each of which it may hold once. */
public final class Sum {
  int[] columns = new int[4];
  double[] factors = new double[4];
  int size;
  double constant;

  public Sum plus(int column, double factor) {
    if (factor != 0) {
      if (size == columns.length) {
        columns = Arrays.copyOf(columns, size * 2);
        factors = Arrays.copyOf(factors, size * 2);
      }
      columns[size] = column;
      factors[size++] = factor;
    }
    return this;
  }

  public Sum plus(Sum other, double factor) {
    for (int k = 0; k < other.size; k++) {
      plus(other.columns[k], factor * other.factors[k]);
    }
    return plusConstant(factor * other.constant);
  }

  public Sum plusConstant(double value) {
    constant += value;
    return this;
  }

  /** Adds the number of these 0-or-1 expressions that differ from the point. */
  public Sum plusDistance(Sum[] indicators, boolean[] point) {
    for (int i = 0; i < point.length; i++) {
      plus(indicators[i], point[i] ? -1 : 1).plusConstant(point[i] ? 1 : 0);
    }
    return this;
  }

  public boolean isConstant(double value) {
    return size == 0 && constant == value;
  }

  public double valueAt(double[] solution) {
    double value = constant;
    for (int k = 0; k < size; k++) {
      value += factors[k] * solution[columns[k]];
    }
    return value;
  }

  /** The most that it can differ from 0 when every column lies from 0 to 1. */
  public double reach() {
    double reach = Math.abs(constant);
    for (int k = 0; k < size; k++) {
      reach += Math.abs(factors[k]);
    }
    return reach;
  }
}
