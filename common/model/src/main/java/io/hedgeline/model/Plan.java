package io.hedgeline.model;

import org.jspecify.annotations.Nullable;

/**
 * A plan job and, once it has one, its result.
 *
 * @param problemHash the stored version of the problem that it solves; null outside the services
 * @param attempts how often solving has begun
 */
public record Plan(
    String planId,
    String problem,
    @Nullable String problemHash,
    State state,
    PlanRequest request,
    @Nullable PlanResult result,
    @Nullable Failure failure,
    int attempts) {
  /** Why a job has no result. */
  public record Failure(Cause cause, String reason) {}

  /** Whose failure it is: the problem's, the request's or ours. */
  public enum Cause {
    INFEASIBLE,
    BAD_INPUT,
    INTERNAL
  }

  /** Where a plan is in its life. */
  public enum State {
    QUEUED,
    SOLVING,
    SOLVED,
    COMMITTED,
    SUPERSEDED,
    FAILED,
    CANCELLED;

    public boolean pending() {
      return this == QUEUED || this == SOLVING;
    }
  }

  public static Plan queued(
      String planId, String problem, @Nullable String problemHash, PlanRequest request) {
    return new Plan(planId, problem, problemHash, State.QUEUED, request, null, null, 0);
  }

  public Plan in(State next) {
    return new Plan(
        planId,
        problem,
        problemHash,
        next,
        request,
        result,
        failure,
        next == State.SOLVING ? attempts + 1 : attempts);
  }

  public Plan finished(PlanResult found) {
    State next = found.stop() == PlanResult.Stop.CANCELLED ? State.CANCELLED : State.SOLVED;
    return new Plan(planId, problem, problemHash, next, request, found, null, attempts);
  }

  public Plan failed(Cause cause, String reason) {
    return new Plan(
        planId,
        problem,
        problemHash,
        State.FAILED,
        request,
        null,
        new Failure(cause, reason),
        attempts);
  }
}
