"""Uses two services of a package that has been installed."""

import sys

from customers import CustomersClient
from orders import NotFound, OrdersClient

with CustomersClient(sys.argv[1]) as customers, OrdersClient(sys.argv[1]) as orders:
    print(orders.place(customers.get(1)) == "for Zoë")
    try:
        customers.get(2)
    except NotFound as error:
        print(error.id)


def what_mypy_must_refuse() -> None:
    orders.place("ann")  # type: ignore[arg-type]
