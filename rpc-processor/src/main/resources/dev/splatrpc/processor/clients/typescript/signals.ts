// Cancelling. The polyfills of AbortController keep no reason, and lack throwIfAborted.

const reasons = new WeakMap<AbortSignal, unknown>();

export function abort(control: AbortController, reason: unknown): void {
  if (!control.signal.aborted) reasons.set(control.signal, reason);
  control.abort(reason);
}

export function reasonOf(signal: AbortSignal): unknown {
  return reasons.get(signal) ?? signal.reason ?? Object.assign(new Error("Aborted"), { name: "AbortError" });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw reasonOf(signal);
}

/** Settles as the work does, or with the signal's reason if that comes first. */
export async function unlessAborted<T>(work: T | Promise<T>, signal: AbortSignal): Promise<T> {
  let fail = (): void => {};
  const aborted = new Promise<never>((_, reject) => {
    fail = () => reject(reasonOf(signal));
    if (signal.aborted) fail();
    signal.addEventListener("abort", fail);
  });
  try {
    return await Promise.race([aborted, work]);
  } finally {
    signal.removeEventListener("abort", fail);
  }
}
