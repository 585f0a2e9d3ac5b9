package dev.splatrpc;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.xmlrpc.XmlRpcFormat;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * How an endpoint or a channel speaks XML-RPC. {@code nil} and {@code i8} are always read.
 * Immutable.
 */
public final class XmlRpcOptions {
  private static final XmlRpcOptions DEFAULTS = new XmlRpcOptions(true, true, true, ZoneOffset.UTC);

  private final boolean nil;
  private final boolean i8;
  private final boolean fractions;
  private final ZoneId zone;

  private XmlRpcOptions(boolean nil, boolean i8, boolean fractions, ZoneId zone) {
    this.nil = nil;
    this.i8 = i8;
    this.fractions = fractions;
    this.zone = zone;
  }

  /**
   * Returns options that write {@code nil}, {@code i8} and fractions of a second, with dates in
   * UTC.
   */
  public static XmlRpcOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Sets whether null is written as {@code <nil/>}. If not, a null member is left out, {@code void}
   * answers an empty string, and any other null is an error.
   */
  public XmlRpcOptions withNil(boolean write) {
    return new XmlRpcOptions(write, i8, fractions, zone);
  }

  /**
   * Sets whether an integer past 32 bits is written, as {@code <i8>} or larger. If not, it is an
   * error.
   */
  public XmlRpcOptions withI8(boolean write) {
    return new XmlRpcOptions(nil, write, fractions, zone);
  }

  /**
   * Sets whether a date keeps its fraction of a second. If not, it is cut to the second, which is
   * all that some peers can read.
   */
  public XmlRpcOptions withFractions(boolean write) {
    return new XmlRpcOptions(nil, i8, write, zone);
  }

  /** Sets the zone of dates, which XML-RPC writes without one. */
  public XmlRpcOptions withZone(ZoneId zone) {
    return new XmlRpcOptions(nil, i8, fractions, requireNonNull(zone, "zone"));
  }

  XmlRpcFormat format(Limits limits) {
    return new XmlRpcFormat(limits, nil, i8, fractions, zone);
  }
}
