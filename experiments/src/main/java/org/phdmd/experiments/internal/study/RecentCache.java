package org.phdmd.experiments.internal.study;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Values computed once per key. Only the most recently used are kept, and those only while someone
 * uses them or the memory is not needed.
 */
final class RecentCache<V> {
  private final int capacity;
  private final Map<Object, Slot<V>> slots = new LinkedHashMap<>(16, 0.75f, true);

  private static final class Slot<V> {
    private @Nullable SoftReference<V> kept;

    synchronized V get(Supplier<V> source) {
      V value = kept == null ? null : kept.get();
      if (value == null) {
        value = source.get();
        kept = new SoftReference<>(value);
      }
      return value;
    }
  }

  RecentCache(int capacity) {
    this.capacity = capacity;
  }

  V get(Object key, Supplier<V> source) {
    Slot<V> slot;
    synchronized (slots) {
      slot = slots.computeIfAbsent(key, unused -> new Slot<>());
      if (slots.size() > capacity) {
        slots.remove(slots.keySet().iterator().next());
      }
    }
    return slot.get(source);
  }
}
