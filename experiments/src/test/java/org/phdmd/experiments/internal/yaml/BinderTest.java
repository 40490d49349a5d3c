package org.phdmd.experiments.internal.yaml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.phdmd.core.checks.Require;
import org.phdmd.core.options.Description;
import org.phdmd.core.options.Inline;
import org.phdmd.core.options.OptionTree;

class BinderTest {
  private final Binder binder = new Binder(Path.of("base"));

  enum Shade {
    LIGHT,
    VERY_DARK
  }

  record Inner(int maxSteps, Shade shade) {
    Inner {
      Require.atLeast("max-steps", maxSteps, 1);
    }

    Inner() {
      this(5, Shade.LIGHT);
    }
  }

  record Outer(double gain, boolean loud, List<Path> files, @Inline Inner inner) {
    Outer {
      if (gain < 0) {
        throw new IllegalArgumentException("loud or not, nothing can be turned down so far");
      }
      if (loud && inner.shade == Shade.VERY_DARK) {
        throw new IllegalArgumentException("these do not go together");
      }
    }

    Outer() {
      this(1, false, List.of(), new Inner());
    }
  }

  record Needy(@Description("in kg") double mass) {}

  private Outer bind(String yaml) {
    return binder.bind(Outer.class, new YamlReader().parse(yaml), "solver");
  }

  @Test
  void keysAreConvertedAndTheOthersKeepTheirDefaults() {
    assertThat(bind("{gain: '2e-1', loud: no, shade: Very-Dark, files: a.csv}"))
        .isEqualTo(
            new Outer(0.2, false, List.of(Path.of("base/a.csv")), new Inner(5, Shade.VERY_DARK)));
    assertThat(binder.files()).containsExactly(Path.of("base/a.csv"));
  }

  @Test
  void theTreeOfBoundOptionsBindsToThemAgain() {
    Outer options = bind("{gain: 3, max-steps: 7, shade: very-dark}");
    assertThat(binder.bind(Outer.class, OptionTree.keys(options), "")).isEqualTo(options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{gian: 1}|solver.gian|did you mean 'gain'",
        "{max-steps: 1.5}|solver.max-steps|must be a whole number",
        "{max-steps: 0}|solver.max-steps|must be at least 1",
        "{max-steps: 3e9}|solver.max-steps|over the limit",
        "{shade: grey}|solver.shade|light, very-dark",
        "{files: [a, [b]]}|solver.files.1|must be text",
        "{gain: }|solver.gain|the value is missing",
        "{loud: true, gain: -1}|solver.gain|loud or not",
        "{loud: true, shade: very-dark}|solver|do not go together"
      })
  void aComplaintIsPlacedAtItsKeyWhateverItsWords(String yaml, String path, String words) {
    KeyException refusal = catchThrowableOfType(KeyException.class, () -> bind(yaml));
    assertThat(refusal.path()).isEqualTo(path);
    assertThat(refusal).hasMessageContaining(words);
  }

  @Test
  void aKeyWithoutADefaultIsRequired() {
    assertThatThrownBy(() -> binder.bind(Needy.class, Map.of(), "model"))
        .hasMessage("the key 'mass' is missing (in kg)");
  }
}
