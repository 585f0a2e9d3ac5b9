import com.fasterxml.jackson.annotation.*; import com.fasterxml.jackson.databind.annotation.*; class Jackson {
  @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) interface ByClass {} // error
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME) @JsonSubTypes(@JsonSubTypes.Type(Unnamed.class)) interface ByName {}
  record Unnamed() implements ByName {} // error
  interface Open {} // error
  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class) record Identified(int id) {} // error
  @JsonFormat(shape = JsonFormat.Shape.ARRAY) record Tuple(int a) {} // error
  static class Members {
    @JsonRawValue public String raw; // error
    @JsonDeserialize(using = com.fasterxml.jackson.databind.deser.std.StringDeserializer.class) public String custom; // error
    @JsonFormat(pattern = "yyyy") public java.time.Instant at; // error
    @JsonFormat(pattern = "bbb") public java.time.LocalDate day; // error
    @JsonProperty(access = JsonProperty.Access.READ_ONLY) private int unreachable; // error
  }
  static class Reflected {
    private int id; // error
    public int getId() { return id; }
  }
  record Inner(int a) {}
  static class Clash { public int a; @JsonUnwrapped public Inner inner; } // error
  static class OneWay { private final String s; OneWay(String s, int n) { this.s = s; } @JsonValue String s() { return s; } } // error
  record Skipping(@JsonSetter(nulls = Nulls.SKIP) java.util.Optional<String> note) {} // error
  static class Twice { @JsonAlias("old") public int now; public int getOld() { return now; } } // error
  record Torn(@JsonIgnore @JsonUnwrapped Inner inner) {} // error
  @RpcService(mapping = Mapping.JACKSON) interface Api {
    @RpcMethod void f(ByClass a, ByName b, Open c, Identified d, Tuple e, Members f, Reflected g, Clash h, OneWay i, Skipping j, Twice k, Torn l);
  }
}
