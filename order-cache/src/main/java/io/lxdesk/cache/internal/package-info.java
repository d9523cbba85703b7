/** The cache's index and its background signing. Nothing here is API. */
@NullMarked
package io.lxdesk.cache.internal;

import org.jspecify.annotations.NullMarked;
