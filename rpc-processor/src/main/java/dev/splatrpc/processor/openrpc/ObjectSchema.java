package dev.splatrpc.processor.openrpc;

import static dev.splatrpc.processor.openrpc.SchemaWriter.described;
import static dev.splatrpc.processor.openrpc.SchemaWriter.putIf;

import dev.splatrpc.processor.json.Json;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The JSON Schema of a record, a class or an exception. Both directions list every member, so that
 * most types need only one schema.
 */
record ObjectSchema(
    SchemaWriter schemas, Declaration.Composite composite, String title, Direction direction) {
  Map<String, Object> write() {
    Map<String, Object> properties = Json.object();
    List<String> required = new ArrayList<>();
    for (Member member : composite.named()) {
      Member.Sent sent = member.sent();
      Member.Received received = member.received();
      // One that is written under another name than it is first read under is listed under both.
      boolean paired = sent != null && received != null && sent.name().equals(member.name());
      if (sent != null) {
        Member.Received twin = paired ? received : null;
        properties.put(sent.name(), sent(member, sent, twin));
        if (sent.required()
            && (direction == Direction.SENT || (twin != null && twin.whenOmitted() == null))) {
          required.add(sent.name());
        }
      }
      if (received != null && !paired) {
        Map<String, Object> notes = described(Json.object(), member.doc());
        putIf(sent == null, notes, "readOnly", true);
        properties.put(
            member.name(),
            schemas.noted(
                schemas.of(received.shape(), schemas.outward),
                notes,
                title + Titles.word(member.name())));
      }
    }
    Map<String, Object> json =
        Json.object("type", "object", "properties", properties, "required", required);
    composite.others().ifPresent(others -> addOthers(json, others));
    return json;
  }

  private Map<String, Object> sent(
      Member member, Member.Sent sent, Member.@Nullable Received twin) {
    Map<String, Object> notes =
        described(schemas.defaulting(sent.shape(), sent.defaultJson()), member.doc());
    putIf(twin == null, notes, "writeOnly", true);
    putIf(!sent.aliases().isEmpty(), notes, OpenRpcWriter.ALIASES, sent.aliases());
    Map<String, Object> schema =
        direction == Direction.SENT || twin == null
            ? schemas.of(sent.shape(), Direction.SENT)
            : schemas.of(
                sent.shape().nonNull().equals(twin.shape()) ? sent.shape() : twin.shape(),
                direction);
    return schemas.noted(schema, notes, title + Titles.word(sent.name()));
  }

  private void addOthers(Map<String, Object> json, Member others) {
    Shape values = others.otherValues(schemas.isFormat1() ? Direction.RECEIVED : direction);
    json.put("additionalProperties", schemas.of(values, direction));
    // A union puts its tag among a subtype's members, where it is not one of the others.
    Map<String, Object> tags = Json.object();
    for (Declaration.Union union : schemas.outline.all(Declaration.Union.class)) {
      if (!union.tagMember().isEmpty() && union.parts().contains(new Shape.Ref(composite.name()))) {
        tags.put(
            Patterns.whole(Patterns.literal(union.tagMember())),
            schemas.of(Shape.Plain.STRING, direction));
      }
    }
    putIf(!tags.isEmpty(), json, "patternProperties", tags);
  }
}
