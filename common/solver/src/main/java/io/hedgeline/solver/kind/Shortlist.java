package io.hedgeline.solver.kind;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The resources that many solves are likely to choose from, such as those of a plan. A kind may
 * search among them first. It is a hint about speed, and never limits a solution or a proof.
 */
public final class Shortlist {
  public static final Shortlist NONE = new Shortlist(new boolean[0]);

  private final boolean[] listed;
  private volatile @Nullable Object derived;

  public Shortlist(boolean[] listed) {
    this.listed = listed.clone();
  }

  public boolean isEmpty() {
    return listed.length == 0;
  }

  public boolean holds(int resource) {
    return listed[resource];
  }

  /** What the problem's kind derives from the list, kept for all the solves that share it. */
  public <T> T derived(Class<T> type, Supplier<T> derive) {
    Object known = derived;
    if (known == null) {
      known = derive.get();
      derived = known;
    }
    return type.cast(known);
  }
}
