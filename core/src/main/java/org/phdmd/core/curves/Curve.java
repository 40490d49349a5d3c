package org.phdmd.core.curves;

/** Points (x, y), equally many of each. A y may be infinite. */
@SuppressWarnings("ArrayRecordComponent") // Curves are drawn, never compared.
public record Curve(double[] x, double[] y) {}
