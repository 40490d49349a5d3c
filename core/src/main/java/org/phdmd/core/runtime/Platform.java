package org.phdmd.core.runtime;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.phdmd.core.InvalidInputException;
import org.phdmd.core.cache.Lazy;
import org.phdmd.core.checks.Memory;
import org.phdmd.core.internal.backend.Backend;
import org.phdmd.core.text.Words;

/** The versions, back end and machine behind a result. */
public final class Platform {
  private static final Lazy<Properties> BUILD =
      new Lazy<>(
          () -> {
            try (InputStream in =
                requireNonNull(Platform.class.getResourceAsStream("build.properties"))) {
              Properties properties = new Properties();
              properties.load(in);
              return properties;
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });

  private Platform() {}

  public static String version() {
    return BUILD.get().getProperty("phdmd", "unknown");
  }

  /** The keys versions, backend, machine, command and folder of a JSON result. */
  public static Map<String, Object> tree(String command) {
    Map<String, Object> versions = new LinkedHashMap<>();
    versions.put("phdmd", version());
    versions.put("java", System.getProperty("java.version"));
    List.of("openblas", "hipparchus")
        .forEach(library -> versions.put(library, BUILD.get().getProperty(library, "unknown")));
    Map<String, Object> machine = new LinkedHashMap<>();
    machine.put("os", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
    processor().ifPresent(name -> machine.put("processor", name));
    machine.put("cores", Runtime.getRuntime().availableProcessors());
    machine.put("heap", Words.bytes((double) Memory.limit()));
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("versions", versions);
    tree.put("backend", Backend.kernels().name());
    tree.put("machine", machine);
    tree.put("command", command);
    tree.put("folder", Path.of("").toAbsolutePath().toString());
    return tree;
  }

  private static Optional<String> processor() {
    try (BufferedReader lines = Files.newBufferedReader(Path.of("/proc/cpuinfo"))) {
      return lines
          .lines()
          .filter(line -> line.startsWith("model name"))
          .findFirst()
          .map(line -> line.substring(line.indexOf(':') + 1).strip());
    } catch (IOException notLinux) {
      return Optional.ofNullable(System.getenv("PROCESSOR_IDENTIFIER"));
    }
  }

  /**
   * Starts to load the kernels on another thread. A failure shows again when they are first used.
   */
  public static void preload() {
    Thread loader =
        new Thread(
            () -> {
              try {
                Backend.requested();
              } catch (InvalidInputException reportedLater) {
                return;
              }
              Backend.kernels();
            },
            "phdmd-load");
    loader.setDaemon(true);
    loader.start();
  }

  /** The name of the back end that is asked for, without loading it. */
  public static String requestedBackend() {
    return Backend.requested();
  }
}
