package org.phdmd.experiments.internal.study;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.phdmd.core.internal.Lazy;

/** Values computed once per key, of which only the most recently used are kept. */
final class Recent<V> {
  private final int capacity;
  private final Map<Object, Lazy<V>> values = new LinkedHashMap<>(16, 0.75f, true);

  Recent(int capacity) {
    this.capacity = capacity;
  }

  V get(Object key, Supplier<V> source) {
    Lazy<V> value;
    synchronized (values) {
      value = values.computeIfAbsent(key, unused -> new Lazy<>(source));
      if (values.size() > capacity) {
        values.remove(values.keySet().iterator().next());
      }
    }
    return value.get();
  }
}
