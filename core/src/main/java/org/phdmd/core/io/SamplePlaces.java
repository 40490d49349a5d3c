package org.phdmd.core.io;

import java.util.Arrays;
import org.phdmd.core.data.SampleView;
import org.phdmd.core.data.Samples;
import org.phdmd.core.data.Trajectory;

/**
 * Where the samples that were kept stand in their file. Only the places that do not follow the one
 * before are stored.
 */
final class SamplePlaces {
  private final String noun;
  private int[] samples = new int[4];
  private long[] places = new long[4];
  private int count;

  /** The noun is what messages call a place, such as "line". */
  SamplePlaces(String noun) {
    this.noun = noun;
  }

  /** Samples are added in order. */
  void add(int sample, long place) {
    if (count == 0 || place - places[count - 1] != sample - samples[count - 1]) {
      if (count == samples.length) {
        samples = Arrays.copyOf(samples, 2 * count);
        places = Arrays.copyOf(places, 2 * count);
      }
      samples[count] = sample;
      places[count++] = place;
    }
  }

  /** A run that starts at the given sample, and knows its places. */
  Samples locate(Samples run, int first) {
    return new Located(run, first, this);
  }

  private String of(int sample) {
    int found = Arrays.binarySearch(samples, 0, count, sample);
    int stretch = found >= 0 ? found : -found - 2;
    return noun + " " + (places[stretch] + sample - samples[stretch]);
  }

  private record Located(Samples samples, int first, SamplePlaces places) implements SampleView {
    @Override
    public Trajectory read(int from, int to) {
      return samples.read(from, to);
    }

    @Override
    public Samples withoutStates() {
      return new Located(samples.withoutStates(), first, places);
    }

    @Override
    public String place(int sample) {
      return places.of(first + sample);
    }
  }
}
