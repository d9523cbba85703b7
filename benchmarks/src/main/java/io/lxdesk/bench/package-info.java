/** The benchmarks behind {@code ./lxdesk bench}. docs/performance.md gives their method. */
@NullMarked
package io.lxdesk.bench;

import org.jspecify.annotations.NullMarked;
