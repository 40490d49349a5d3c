package org.phdmd.core.cache;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Values computed once per key. Threads that ask for different keys do not wait for each other. */
public final class Memo<K, V> {
  private final Map<K, Lazy<V>> values = new ConcurrentHashMap<>();

  public V get(K key, Supplier<V> source) {
    return values.computeIfAbsent(key, unused -> new Lazy<>(source)).get();
  }
}
