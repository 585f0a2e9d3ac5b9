package dev.splatrpc.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import java.util.concurrent.CompletableFuture;

/** The runtime types that generated code names. */
final class Api {
  static final ClassName BATCH = ClassName.get("dev.splatrpc", "RpcBatch");
  static final ClassName CHANNEL = ClassName.get("dev.splatrpc", "RpcChannel");
  static final ClassName DISPATCHER = ClassName.get("dev.splatrpc", "Dispatcher");
  static final ClassName NAMED_CALL = ClassName.get("dev.splatrpc", "NamedCall");
  static final ClassName SIGNATURE = ClassName.get("dev.splatrpc", "Signature");
  static final ClassName PARAMS_FORM = ClassName.get("dev.splatrpc.annotations", "ParamsForm");
  static final ClassName CODEC = ClassName.get("dev.splatrpc.codec", "Codec");
  static final ClassName CODECS = ClassName.get("dev.splatrpc.codec", "Codecs");
  static final ClassName BINDER = spi("Binder");
  static final ClassName CONTAINERS = spi("Containers");
  static final ClassName MAPPED = spi("Mapped");
  static final ClassName CONVERSIONS = spi("Conversions");
  static final ClassName OMIT = spi("Omit");
  static final ClassName SUBCLASSES = spi("Subclasses");
  static final ClassName TAGS = spi("Tags");
  static final ClassName ENUM_CODEC = spi("EnumCodec");
  static final ClassName ERROR_CODEC = spi("ErrorCodec");
  static final ClassName INLINED_CODEC = spi("InlinedCodec");
  static final ClassName MEMBERS = spi("Members");
  static final ClassName MEMBER_READER = spi("MemberReader");
  static final ClassName MEMBER_WRITER = spi("MemberWriter");
  static final ClassName PACKER = spi("Packer");
  static final ClassName PARTIAL = spi("Partial");
  static final ClassName RECORD_READER = spi("RecordReader");
  static final ClassName RECORD_WRITER = spi("RecordWriter");
  static final ClassName ROUTES = spi("Routes");
  static final ClassName STRUCT_CODEC = spi("StructCodec");
  static final ClassName UNION_CODEC = spi("UnionCodec");

  private Api() {}

  private static ClassName spi(String name) {
    return ClassName.get("dev.splatrpc.spi", name);
  }

  static TypeName of(ClassName generic, TypeName argument) {
    return ParameterizedTypeName.get(generic, argument.box());
  }

  static TypeName future(TypeName result) {
    return of(ClassName.get(CompletableFuture.class), result);
  }
}
