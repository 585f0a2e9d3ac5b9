package p;

import com.fasterxml.jackson.annotation.*;
import com.fasterxml.jackson.annotation.JsonFormat.Shape;
import com.fasterxml.jackson.annotation.JsonTypeInfo.*;
import dev.splatrpc.annotations.*;
import java.math.BigDecimal;
import java.time.*;
import java.util.*;

/** Jackson's forms. The methods are named as acceptance/src/test/openrpc/calls.js expects. */
@RpcService(mapping = Mapping.JACKSON)
public interface Mapped {
  record Formats(
      @JsonFormat(shape = Shape.STRING) long id,
      @JsonFormat(shape = Shape.STRING) BigDecimal price,
      @JsonFormat(shape = Shape.STRING) boolean open,
      @JsonFormat(shape = Shape.NUMBER) boolean bit,
      @JsonFormat(shape = Shape.NUMBER) Date millis,
      @JsonFormat(pattern = "dd.MM.yyyy") LocalDate day,
      @JsonFormat(pattern = "d MMM yyyy \"HH\"", timezone = "Asia/Tokyo", locale = "de") Date hour,
      Instant instant,
      Duration duration,
      char[] letters,
      Map<Double, String> byDouble) {}

  record Reading(double value) {}

  record Id(@JsonValue int number) {}

  /** It is read from a list, and written as an object. */
  final class Tally {
    public final int count;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Tally(List<String> items) {
      count = items.size();
    }
  }

  record Account(
      @JsonProperty(required = true) @JsonInclude(JsonInclude.Include.NON_EMPTY) String name,
      @JsonProperty(required = true, access = JsonProperty.Access.WRITE_ONLY) String secret,
      @JsonProperty(access = JsonProperty.Access.READ_ONLY) boolean admin,
      Map<Id, Id> friends) {}

  record Place(@JsonProperty(required = true) String city, int floor) {}

  final class Person {
    public String name;

    @JsonUnwrapped(prefix = "home_")
    public Place home;
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "@type")
  sealed interface Tagged {}

  @JsonTypeName("counts")
  final class Counts implements Tagged {
    private final Map<String, Integer> all = new TreeMap<>();

    @JsonAnyGetter
    public Map<String, Integer> all() {
      return all;
    }

    @JsonAnySetter
    public void put(String name, Integer count) {
      all.put(name, count);
    }
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = As.WRAPPER_OBJECT)
  sealed interface InObject {}

  @JsonTypeName("dot")
  record Dot(int x) implements InObject {}

  @JsonTypeName("dash")
  record Dash(int length) implements InObject {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = As.WRAPPER_ARRAY)
  sealed interface InArray {}

  @JsonTypeName("up")
  record Up(int by) implements InArray {}

  @JsonTypeName("down")
  record Down(String to) implements InArray {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION)
  sealed interface Pet {}

  record Cat(String name, int lives) implements Pet {}

  record Dog(String name, boolean good) implements Pet {}

  @RpcMethod
  default Formats echoFormats(Formats value) {
    return value;
  }

  @RpcMethod
  default Reading echoReading(Reading value) {
    return value;
  }

  @RpcMethod
  default Account echoAccount(Account value) {
    return value;
  }

  @RpcMethod
  default Person echoPerson(Person value) {
    return value;
  }

  @RpcMethod
  default Tagged echoTagged(Tagged value) {
    return value;
  }

  @RpcMethod
  default InObject echoInObject(InObject value) {
    return value;
  }

  @RpcMethod
  default InArray echoInArray(InArray value) {
    return value;
  }

  @RpcMethod
  default Pet echoPet(Pet value) {
    return value;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Person wholePerson(Person value) {
    return value;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default InObject wholeInObject(InObject value) {
    return value;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default InArray wholeInArray(InArray value) {
    return value;
  }

  @RpcMethod(params = ParamsForm.WHOLE)
  default Pet wholePet(Pet value) {
    return value;
  }

  @RpcMethod
  default Tally tally(@Default("[]") Tally value) {
    return value == null ? new Tally(List.of()) : value;
  }

  @RpcMethod
  default List<Reading> endless() {
    return List.of(new Reading(Double.NaN), new Reading(Double.NEGATIVE_INFINITY));
  }

  @RpcMethod
  default Person homeless() {
    return new Person();
  }

  final class Impl implements Mapped {}
}
