/** What a threshold key is made of: its public description, its certificate and one party's share. Not API. */
@NullMarked
package io.lxdesk.threshold.internal.key;

import org.jspecify.annotations.NullMarked;
