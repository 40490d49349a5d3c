package org.phdmd.reports.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.phdmd.core.text.Digits;

class TextTest {
  @Test
  void numbersReadBackExactly() {
    Random random = new Random(1);
    assertThat(
            random
                .longs(5000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .boxed())
        .allMatch(value -> Double.parseDouble(Digits.exact(value)) == value);
    assertThat(Stream.of(10.0, 1e-6, Double.POSITIVE_INFINITY).map(Digits::exact))
        .containsExactly("10", "1e-6", "inf");
    assertThat(Stream.of(9.996e-5, -12345.0, 1e100).map(Digits::scientific))
        .containsExactly("1.00e-04", "-1.23e+04", "1.00e+100");
  }

  @Test
  void shortNumbersKeepTheirDigits() {
    Random random = new Random(2);
    for (int k = 0; k < 5000; k++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(120) - 60);
      StringBuilder text = new StringBuilder();
      Digits.append(text, value, 5);
      assertThat(Double.parseDouble(text.toString())).isCloseTo(value, withinPercentage(0.05));
    }
  }

  @Test
  void csvKeepsNumbersAndDisarmsFormulas() {
    assertThat(Csv.line(List.of(-1.5, "-1+2", " @x", "a,\"b\"", "x;=1", "two\nlines")))
        .isEqualTo("-1.5,'-1+2,' @x,\"a,\"\"b\"\"\",\"x;=1\",two lines\n");
  }

  @Test
  void fileNamesAreSafeAndDistinct() {
    List<String> names =
        Stream.of("oi", "OI", "../oi", "..", "", "con", "a/b", "a b", "a-b", "日本", "x".repeat(300))
            .map(Escape::fileName)
            .toList();
    assertThat(names)
        .doesNotHaveDuplicates()
        .startsWith("oi")
        .doesNotContain("con")
        .allMatch(name -> name.matches("[a-z0-9][a-z0-9._-]{0,80}") && !name.contains(".."));
  }

  @Test
  void latexHasAFormForEveryCharacter() {
    assertThat(Escape.latex("\\input{x} ω é 日"))
        .isEqualTo("\\textbackslash{}input\\{x\\} $\\omega$ é {[}U+65E5{]}");
  }
}
