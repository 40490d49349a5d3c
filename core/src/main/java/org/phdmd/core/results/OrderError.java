package org.phdmd.core.results;

import java.util.OptionalDouble;

/**
 * How well the models of one order fit, as a method that chooses its order found on its way. An
 * error is empty where that model was not fitted.
 *
 * @param free of the best stable model on the training data
 * @param passive of the best passive one
 * @param heldOut on later samples than it was fitted to
 */
public record OrderError(
    int order, OptionalDouble free, OptionalDouble passive, OptionalDouble heldOut) {}
