package dev.splatrpc.processor.read.gson;

import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Backing;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** What Gson's annotations hide and rename. */
public record GsonHints(TypeReader reader) implements Hints {
  static Annotated find(List<? extends Element> declarations, String name) {
    return Annotated.find(declarations, "com.google.gson.annotations." + name);
  }

  @Override
  public String mapping() {
    return "GSON";
  }

  @Override
  public OfClass of(Anatomy anatomy, List<? extends Element> use) {
    return new Marked(reader.context, anatomy);
  }

  @Override
  public String variant(List<? extends Element> use) {
    return "";
  }

  @Override
  public WireType restrict(JavaType type, WireType usual, List<? extends Element> use) {
    return usual;
  }

  private record Marked(Context context, Anatomy anatomy) implements OfClass {
    @Override
    public boolean hidesWritten(Property property) {
      return hides(property, "serialize");
    }

    @Override
    public boolean hidesRead(Property property) {
      return hides(property, "deserialize");
    }

    /** In a class that marks what is exposed, all else is hidden. */
    private boolean hides(Property property, String direction) {
      Annotated expose = find(property.declarations(), "Expose");
      List<Property> fields = new Backing(context, anatomy).fieldsOf(property);
      if (!expose.isPresent() && !fields.isEmpty()) {
        return fields.stream().anyMatch(field -> hides(field, direction));
      } else if (expose.isPresent()
          || anatomy.fields.stream()
              .noneMatch(field -> find(List.of(field.element()), "Expose").isPresent())) {
        return expose.isPresent() && !expose.isOn(direction);
      } else if (property.need() == Property.Need.ESSENTIAL) {
        context.reportOnce(
            Diagnostic.Kind.NOTE,
            "A class that uses @Expose sends only what is exposed",
            "'" + property.name() + "' of " + anatomy.type.display() + " is not",
            "Add @Expose if it should travel");
      }
      return true;
    }

    @Override
    public Optional<String> name(Property property) {
      Annotated name = find(property.declarations(), "SerializedName");
      return Optional.ofNullable(name.isPresent() ? name.string("value", "") : null);
    }

    @Override
    public List<String> aliases(Property property) {
      List<String> names =
          new ArrayList<>(
              find(property.declarations(), "SerializedName").list("alternate", String.class));
      Optional<Property> field = new Backing(context, anatomy).twinOf(property);
      field.flatMap(this::name).ifPresent(names::add);
      field.map(this::aliases).ifPresent(names::addAll);
      return names;
    }

    @Override
    public Optional<Annotated> serializer(Property property) {
      return Optional.of(find(property.declarations(), "JsonAdapter")).filter(Annotated::isPresent);
    }

    @Override
    public Optional<Annotated> serializer() {
      return Optional.of(find(List.of(anatomy.element), "JsonAdapter"))
          .filter(Annotated::isPresent);
    }

    @Override
    public Optional<Annotated> difference(Map<String, Property> ours) {
      return serializer()
          .or(
              () ->
                  ours.values().stream()
                      .flatMap(property -> serializer(property).stream())
                      .findFirst());
    }
  }
}
