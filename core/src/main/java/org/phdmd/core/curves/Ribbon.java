package org.phdmd.core.curves;

/** The area between a lower and an upper value at each x. */
@SuppressWarnings("ArrayRecordComponent") // Ribbons are drawn, never compared.
public record Ribbon(double[] x, double[] low, double[] high) {}
