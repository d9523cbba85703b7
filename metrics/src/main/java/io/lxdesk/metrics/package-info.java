/** Metrics for Prometheus. */
@NullMarked
package io.lxdesk.metrics;

import org.jspecify.annotations.NullMarked;
