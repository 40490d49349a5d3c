package org.phdmd.core.curves;

import java.util.List;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * One system in the frequency domain.
 *
 * @param poles least stable first, and in continuous time also if the system is discrete
 * @param ports inputs times outputs
 * @param gain the largest singular value against the angular frequency; null without ports
 * @param error the same of the difference from the true system, if there is one
 * @param phases in degrees, of the first few ports; empty where the true system is known
 * @param bands where the true gain lies, and then each phase; empty if that was not estimated
 */
public record FrequencyCurves(
    List<Complex> poles,
    boolean discrete,
    int ports,
    @Nullable Curve gain,
    @Nullable Curve error,
    List<Curve> phases,
    List<Ribbon> bands) {}
