package p;

import com.fasterxml.jackson.annotation.*;
import dev.splatrpc.annotations.*;
import java.util.*;

/** The forms that only Jackson's annotations give. */
@RpcService(mapping = Mapping.JACKSON)
public interface Mapped {
  @JsonInclude(JsonInclude.Include.NON_EMPTY)
  final class Account {
    @JsonProperty("first_name") public String firstName;
    public String nickname = "none";
    public List<String> roles = new ArrayList<>();
    @JsonProperty(access = JsonProperty.Access.READ_ONLY) public int id = 7;
    @JsonProperty(access = JsonProperty.Access.WRITE_ONLY) public String password;
    @JsonFormat(shape = JsonFormat.Shape.STRING) public long serial;
    @JsonUnwrapped(prefix = "home_") public Place home;
    public Date since;

    public Account() {}
  }

  final class Place {
    public String city;

    public Place() {}
  }

  final class Open {
    public int known;
    private final Map<String, Long> rest = new LinkedHashMap<>();

    public Open() {}

    @JsonAnyGetter public Map<String, Long> rest() { return rest; }
    @JsonAnySetter public void put(String name, Long value) { rest.put(name, value); }
  }

  record Nest(@JsonValue List<Nest> inner) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING) public Nest {}
  }

  record Price(long cents) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING) public static Price of(Long cents) { return new Price(cents); }
    @JsonValue public String text() { return cents + "c"; }
  }

  enum Unit {
    METRE;

    @JsonValue public String symbol() { return "m"; }
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT) sealed interface InObject {}
  @JsonTypeName("a") record A(String type) implements InObject {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY) sealed interface InArray {}
  @JsonTypeName("b") record B(int n) implements InArray {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION) sealed interface Deduced {}
  record C(int c) implements Deduced {}
  record D(int d) implements Deduced {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.EXISTING_PROPERTY, property = "kind") sealed interface Existing {}
  @JsonTypeName("e") record E(int n) implements Existing {
    @JsonProperty("kind") public String kind() { return "e"; }
  }

  record Forms(InObject inObject, InArray inArray, List<Deduced> deduced, Existing existing, Open open, Nest nest, Unit unit) {}

  @RpcMethod
  default Account register(Account account) {
    account.roles.add(account.password);
    return account;
  }

  @RpcMethod default Forms forms(Forms forms) { return forms; }
  @RpcMethod default double half(double x) { return x / 2; }
  @RpcMethod default Price price(Price price) { return price; }

  final class Impl implements Mapped {
    public Impl() {}
  }
}
