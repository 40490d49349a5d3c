package org.phdmd.core.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.checks.Require;

class ParallelTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void eachItemIsDoneOnceAndAFailureComesThroughAsItIs(int workers) {
    List<Integer> items = IntStream.range(0, 500).boxed().toList();
    Queue<Integer> done = new ConcurrentLinkedQueue<>();
    Parallel.forEach(items, workers, done::add);
    assertThat(done).containsExactlyInAnyOrderElementsOf(items);
    assertThatThrownBy(
            () -> Parallel.forEach(items, workers, item -> Require.that(item != 7, "seven")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessage("seven");
  }
}
