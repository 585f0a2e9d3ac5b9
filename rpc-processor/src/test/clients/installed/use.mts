// Uses two services of a package that has been installed.

import { CustomersClient } from "@acme/shop";
import { NotFound, OrdersClient } from "@acme/shop/orders.js";

declare const process: { argv: string[] };

const [customers, orders] = [new CustomersClient(process.argv[2] ?? ""), new OrdersClient(process.argv[2] ?? "")];
console.log((await orders.place(await customers.get(1))) === "for Zoë");
console.log(await customers.get(2).catch((error: unknown) => error instanceof NotFound && String(error.id)));
// @ts-expect-error The types have been installed too.
export const wrong = () => orders.place("ann");
