/** One small program for each task. Each starts a sandbox of its own, and handles every outcome. */
@NullMarked
package io.lxdesk.examples;

import org.jspecify.annotations.NullMarked;
