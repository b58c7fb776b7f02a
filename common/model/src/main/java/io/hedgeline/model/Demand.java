package io.hedgeline.model;

import io.hedgeline.model.document.Draft;
import io.hedgeline.model.document.Field;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/** Quantities for distinct positions in a problem's demand ids. The arrays are never changed. */
public record Demand(int[] positions, double[] quantities) {

  /** Reads a map of ids to quantities, or a list of ids that count 1 each. */
  public static Demand read(
      Field demand, ToIntFunction<String> positionOf, Ids known, String noun) {
    if (!demand.required()) {
      return of(Map.of());
    }
    if (demand.isList()) {
      Map<Integer, Double> counts = new LinkedHashMap<>();
      demand.eachItem(
          item -> {
            int position = positionOf.applyAsInt(item.text());
            if (position >= 0) {
              counts.merge(position, 1.0, Double::sum);
            } else {
              item.unknown(noun, known);
            }
          });
      return of(counts);
    }
    int size = demand.size();
    int[] positions = new int[size];
    double[] quantities = new double[size];
    BitSet seen = new BitSet(known.size());
    int count = 0;
    for (int entry = 0; entry < size; entry++) {
      Field quantity = demand.entry(entry);
      int position = positionOf.applyAsInt(quantity.key());
      quantities[count] = quantity.amount();
      if (position < 0) {
        quantity.unknownKey(noun, known);
      } else if (seen.get(position)) {
        quantity.duplicateKey();
      } else {
        seen.set(position);
        positions[count++] = position;
      }
    }
    return count == size
        ? new Demand(positions, quantities)
        : new Demand(Arrays.copyOf(positions, count), Arrays.copyOf(quantities, count));
  }

  public static Demand of(Map<Integer, Double> quantities) {
    return new Demand(
        quantities.keySet().stream().mapToInt(Integer::intValue).toArray(),
        quantities.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  public int size() {
    return positions.length;
  }

  public Draft write(IntFunction<String> idOf) {
    Draft demand = new Draft();
    for (int i = 0; i < positions.length; i++) {
      demand.with(idOf.apply(positions[i]), quantities[i]);
    }
    return demand;
  }
}
