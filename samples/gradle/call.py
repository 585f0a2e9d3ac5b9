"""Calls the server at a URL. It needs api/build/splat/clients/python on PYTHONPATH."""

import sys

from orders import Order, OrdersClient

with OrdersClient(sys.argv[1]) as orders:
    print(orders.place(customerId=8, order=Order(item="coffee")))
