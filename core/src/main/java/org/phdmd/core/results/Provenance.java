package org.phdmd.core.results;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phdmd.core.NotApi;
import org.phdmd.core.runtime.Platform;
import org.phdmd.core.text.Json;

/** How a model was made. Its {@link #json} is stored with the model. Immutable. */
public final class Provenance {
  private final List<Path> files;
  private final Map<String, Object> solver;
  private final Map<String, Object> settings;

  @NotApi
  public Provenance(List<Path> files, Map<String, Object> solver, Map<String, Object> settings) {
    this.files = List.copyOf(files);
    this.solver = Collections.unmodifiableMap(new LinkedHashMap<>(solver));
    this.settings = new LinkedHashMap<>(settings);
  }

  /** Those of the training data; empty for data in memory. */
  public List<Path> files() {
    return files;
  }

  /** The method's name under the key type, and its options as it ran, after any tuning. */
  public Map<String, Object> solver() {
    return solver;
  }

  /** The version of phdmd. */
  public String version() {
    return Platform.version();
  }

  /** The files, every setting and the solver, as the key config of fit.json has them. */
  public Map<String, Object> config() {
    Map<String, Object> config = new LinkedHashMap<>();
    if (!files.isEmpty()) {
      config.put("data", files.stream().map(Path::toString).toList());
    }
    config.putAll(settings);
    config.put("solver", solver);
    return config;
  }

  /** The {@link #config} and the version. */
  public String json() {
    Map<String, Object> tree = config();
    tree.put("phdmd", version());
    return Json.compact(tree);
  }
}
