package p;

import dev.splatrpc.annotations.*;
import dev.splatrpc.annotations.RpcMethod;
import org.jspecify.annotations.*;
import org.jspecify.annotations.NullMarked;

@NullMarked
public interface Orders {
  record Note(int priority) {}

  @RpcMethod(errors = Customers.NotFound.class)
  default String place(Customers.Client customer) {
    if (customer.id() != 1) throw new Customers.NotFound("no such customer", customer.id());
    return "for " + customer.name();
  }

  @RpcMethod
  default Note orderNote() {
    return new Note(7);
  }

  final class Impl implements Orders {
    public Impl() {}
  }
}
