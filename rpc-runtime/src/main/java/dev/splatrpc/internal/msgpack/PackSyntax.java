package dev.splatrpc.internal.msgpack;

import dev.splatrpc.internal.message.Slice;
import dev.splatrpc.internal.message.Syntax;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;

/** Plain MessagePack, with no records: its first bytes, and the way to read a value of it. */
public record PackSyntax(Limits limits) implements Syntax {
  static final int FIXMAP = 0x80;
  static final int FIXARRAY = 0x90;
  static final int FIXSTR = 0xa0;
  static final int NIL = 0xc0;
  static final int NEVER_USED = 0xc1;
  static final int FALSE = 0xc2;
  static final int TRUE = 0xc3;
  static final int BIN8 = 0xc4;
  static final int EXT8 = 0xc7;
  static final int FLOAT32 = 0xca;
  static final int FLOAT64 = 0xcb;
  static final int UINT8 = 0xcc;

  static final int UINT32 = 0xce;
  static final int UINT64 = 0xcf;
  static final int INT8 = 0xd0;
  static final int INT64 = 0xd3;
  static final int FIXEXT1 = 0xd4;
  static final int FIXEXT2 = 0xd5;
  static final int STR8 = 0xd9;
  static final int ARRAY16 = 0xdc;
  static final int ARRAY32 = 0xdd;
  static final int MAP16 = 0xde;
  static final int NEGATIVE_FIXINT = 0xe0;

  /** The extension type of a number that no native form holds, as ASCII decimal text. */
  static final int DECIMAL_EXTENSION = 1;

  /** The extension type that makes its array a record. */
  static final int RECORD_EXTENSION = 2;

  /** The extension type that stands for members which a record leaves out. */
  static final int GAP_EXTENSION = 3;

  /** The length of a gap: its first byte, its type and its width. */
  static final int GAP_BYTES = 3;

  /** The first four bytes of most records, less the count of items and the definition's number. */
  static final int SHORT_RECORD = FIXARRAY << 24 | FIXEXT1 << 16 | RECORD_EXTENSION << 8;

  @Override
  public AbstractReader read(Slice payload) {
    return new PackReader(this, payload.bytes, payload.offset, payload.length, 1);
  }
}
