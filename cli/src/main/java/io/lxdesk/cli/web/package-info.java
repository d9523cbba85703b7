/** The console's web server. It is public only to the commands that start it, and is not API. */
@NullMarked
package io.lxdesk.cli.web;

import org.jspecify.annotations.NullMarked;
