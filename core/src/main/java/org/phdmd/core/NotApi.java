package org.phdmd.core;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks what is public only so that phdmd's own modules can share it. It may change in any release,
 * and the compatibility check does not cover it.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.CONSTRUCTOR, ElementType.METHOD})
public @interface NotApi {
  /**
   * The same for a whole package, which the build lists too. It is an annotation of its own because
   * japicmp fails where one that it filters by stands on a package.
   */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PACKAGE)
  @interface WholePackage {}
}
