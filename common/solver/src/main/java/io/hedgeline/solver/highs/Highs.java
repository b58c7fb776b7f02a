package io.hedgeline.solver.highs;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import com.sun.jna.Pointer;
import io.hedgeline.solver.work.Deadline;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One model inside HiGHS, for one thread at a time. It holds native memory until it is closed.
 * After a change, an LP is solved again from its last basis.
 */
public final class Highs implements AutoCloseable {
  /** HiGHS checks no input for NaN, and has crashed on finite numbers past this. */
  private static final double LARGEST = 1e15;

  private static final int ERROR = -1;
  private static final int ROW_WISE = 2;
  private static final int MINIMISE = 1;
  private static final int FEASIBLE_SOLUTION = 2;
  private static final int[] SIMPLEX_IPM_AND_MIP_INTERRUPTS = {1, 2, 6};

  /** With one thread, HiGHS calls back on the thread that is solving. */
  private static final ThreadLocal<Deadline> DEADLINE =
      ThreadLocal.withInitial(() -> Deadline.NEVER);

  /** Held for good, because JNA frees a callback's native stub with its Java object. */
  private static final HighsLibrary.Listener INTERRUPTER =
      (type, message, out, in, user) -> in.setInt(0, DEADLINE.get().passed() ? 1 : 0);

  /** How a solve ended. */
  public enum Status {
    OPTIMAL,
    INFEASIBLE,
    UNBOUNDED,
    STOPPED,
    FAILED
  }

  /**
   * What a solve found.
   *
   * @param values the best solution, or null if there is none
   * @param duals of the rows; meaningful for an optimal LP only
   * @param bound proven: infinite when infeasible, and minus infinity when nothing is known
   */
  public record Result(
      Status status,
      double @Nullable [] values,
      double[] duals,
      double objective,
      double bound,
      int simplexIterations) {}

  private final int columns;
  private final boolean integer;

  /** A power of two that brings the costs into the range that the absolute tolerances suit. */
  private final double costScale;

  private @Nullable Pointer handle;

  /** Loads the library if need be, which takes a few tenths of a second. */
  public static String version() {
    return HighsLibrary.Highs_version();
  }

  public Highs(LinearModel model) {
    columns = model.columns;
    integer = model.integer;
    double largest = Arrays.stream(model.cost).map(Math::abs).max().orElse(0);
    costScale =
        largest == 0 || (largest >= 1 && largest <= 1e9)
            ? 1
            : Math.scalb(1.0, (largest < 1 ? 10 : 29) - Math.getExponent(largest));
    double[] cost = Arrays.stream(model.cost).map(c -> finite(c * costScale)).toArray();
    Arrays.stream(model.entries.factors).forEach(Highs::finite);
    Stream.of(model.lower, model.upper, model.rowLower, model.rowUpper)
        .flatMapToDouble(Arrays::stream)
        .forEach(Highs::bound);
    handle = HighsLibrary.Highs_create();
    try {
      option("output_flag", false);
      check(HighsLibrary.Highs_setIntOptionValue(handle(), "threads", 1), "threads");
      check(
          HighsLibrary.Highs_passMip(
              handle(),
              columns,
              model.rows,
              model.entries.size,
              ROW_WISE,
              MINIMISE,
              model.offset * costScale,
              cost,
              model.lower,
              model.upper,
              model.rowLower,
              model.rowUpper,
              model.rowStart,
              model.entries.columns,
              model.entries.factors,
              integer ? model.integrality : null),
          "the model");
      check(HighsLibrary.Highs_setCallback(handle(), INTERRUPTER, null), "the callback");
      for (int type : SIMPLEX_IPM_AND_MIP_INTERRUPTS) {
        check(HighsLibrary.Highs_startCallback(handle(), type), "the callback");
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Whether every number of the model is one that HiGHS can be given. */
  public static boolean accepts(LinearModel model) {
    return Stream.of(model.entries.factors, model.rowLower, model.rowUpper)
        .flatMapToDouble(Arrays::stream)
        .allMatch(x -> Double.isInfinite(x) || Math.abs(x) < LARGEST);
  }

  public Highs option(String name, double value) {
    check(HighsLibrary.Highs_setDoubleOptionValue(handle(), name, value), name);
    return this;
  }

  public Highs option(String name, boolean value) {
    check(HighsLibrary.Highs_setBoolOptionValue(handle(), name, value ? 1 : 0), name);
    return this;
  }

  public Highs option(String name, String value) {
    check(HighsLibrary.Highs_setStringOptionValue(handle(), name, value), name);
    return this;
  }

  /** Ends a MIP at this relative gap, and at no absolute one. */
  public Highs gap(double relative) {
    return option("mip_rel_gap", relative).option("mip_abs_gap", 0.0);
  }

  public void setCost(int column, double cost) {
    check(HighsLibrary.Highs_changeColCost(handle(), column, finite(cost * costScale)), "a cost");
  }

  public void setBounds(int column, double least, double most) {
    check(
        HighsLibrary.Highs_changeColBounds(handle(), column, bound(least), bound(most)), "a bound");
  }

  public void addRow(double least, Sum sum, double most) {
    Arrays.stream(sum.factors).forEach(Highs::finite);
    check(
        HighsLibrary.Highs_addRow(
            handle(),
            bound(least - sum.constant),
            bound(most - sum.constant),
            sum.size,
            sum.columns,
            sum.factors),
        "a row");
  }

  /** Solves until the deadline, which HiGHS can overrun, above all in presolve. */
  public Result solve(Deadline deadline) {
    Pointer highs = handle();
    // The time limit is measured on a clock that runs on from one solve to the next.
    HighsLibrary.Highs_zeroAllClocks(highs);
    option("time_limit", deadline.remaining());
    DEADLINE.set(deadline);
    try {
      HighsLibrary.Highs_run(highs);
    } finally {
      DEADLINE.remove();
    }
    Status status =
        switch (HighsLibrary.Highs_getModelStatus(highs)) {
          case 7 -> Status.OPTIMAL;
          case 8 -> Status.INFEASIBLE;
          case 10 -> Status.UNBOUNDED;
          case 13, 14, 16, 17 -> Status.STOPPED;
          default -> Status.FAILED;
        };
    int rows = HighsLibrary.Highs_getNumRow(highs);
    double[] values = new double[columns];
    double[] duals = new double[rows];
    boolean found = count("primal_solution_status") == FEASIBLE_SOLUTION;
    if (found) {
      HighsLibrary.Highs_getSolution(highs, values, new double[columns], new double[rows], duals);
      Arrays.setAll(duals, row -> duals[row] / costScale);
    }
    double objective =
        found ? HighsLibrary.Highs_getObjectiveValue(highs) / costScale : POSITIVE_INFINITY;
    return new Result(
        status,
        found ? values : null,
        duals,
        objective,
        provenBound(status, objective),
        count("simplex_iteration_count"));
  }

  private double provenBound(Status status, double objective) {
    if (status == Status.INFEASIBLE) {
      return POSITIVE_INFINITY;
    }
    if (!integer) {
      return status == Status.OPTIMAL ? objective : NEGATIVE_INFINITY;
    }
    double[] bound = {0};
    boolean known =
        (status == Status.OPTIMAL || status == Status.STOPPED)
            && HighsLibrary.Highs_getDoubleInfoValue(handle(), "mip_dual_bound", bound) == 0;
    // A solve that is stopped before its search starts leaves this field at 0, which proves
    // nothing.
    return known && (status == Status.OPTIMAL || (bound[0] != 0 && Double.isFinite(bound[0])))
        ? bound[0] / costScale
        : NEGATIVE_INFINITY;
  }

  private int count(String name) {
    int[] value = {0};
    HighsLibrary.Highs_getIntInfoValue(handle(), name, value);
    return value[0];
  }

  @Override
  public void close() {
    if (handle != null) {
      HighsLibrary.Highs_destroy(handle);
      handle = null;
    }
  }

  private Pointer handle() {
    if (handle == null) {
      throw new IllegalStateException("this HiGHS model is closed");
    }
    return handle;
  }

  private static void check(int status, String what) {
    if (status == ERROR) {
      throw new IllegalArgumentException("HiGHS refused " + what);
    }
  }

  private static double finite(double value) {
    if (!(Math.abs(value) < LARGEST)) {
      throw new IllegalArgumentException("HiGHS takes numbers below " + LARGEST + ", not " + value);
    }
    return value;
  }

  private static double bound(double value) {
    return Double.isInfinite(value) ? value : finite(value);
  }
}
