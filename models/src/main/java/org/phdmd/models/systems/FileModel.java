package org.phdmd.models.systems;

import java.nio.file.Path;
import org.phdmd.core.io.ModelFiles;
import org.phdmd.core.options.Description;
import org.phdmd.core.system.LtiSystem;

/** A user's own system, from a model file. */
public record FileModel(@Description("a MAT or NPZ model file, relative to the config") Path path)
    implements Benchmark {
  @Override
  public LtiSystem build() {
    return ModelFiles.read(path).system();
  }

  @Override
  public boolean isSparse() {
    return build().isLargeAndSparse();
  }
}
