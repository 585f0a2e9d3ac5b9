// Where the test's servers are.

export function url(scheme: string, server = "OPEN"): string {
  return `${scheme}://${server === "TLS" ? "localhost" : "127.0.0.1"}:${process.env[`${server}_PORT`]}`;
}

export async function all<T>(items: AsyncIterable<T>, into: T[] = []): Promise<T[]> {
  for await (const item of items) into.push(item);
  return into;
}
