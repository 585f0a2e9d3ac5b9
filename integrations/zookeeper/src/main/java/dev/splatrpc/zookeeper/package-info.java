/** Membership through ZooKeeper. */
@NullMarked
package dev.splatrpc.zookeeper;

import org.jspecify.annotations.NullMarked;
