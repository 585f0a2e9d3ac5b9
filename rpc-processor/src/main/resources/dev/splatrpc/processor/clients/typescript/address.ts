// Where a server is. React Native's URL can neither be taken apart nor changed, so this reads the text.

export interface RpcAddress {
  /** With no login and no fragment. */
  href: string;
  host: string;
  isHttp: boolean;
  /** The header for any login in the URL. */
  login: Record<string, string>;
}

export function addressOf(url: string | URL): RpcAddress {
  const page = (globalThis as { location?: { href: string } }).location?.href;
  const whole = new URL(String(url), page).href;
  const [, scheme, user, host = "", rest = ""] =
    /^((?:http|ws)s?):\/\/(?:([^/?#]*)@)?([^/?#]+)([^#]*)/.exec(whole) ?? [];
  if (!scheme) throw new TypeError("A URL starts with http://, https://, ws:// or wss://");
  // Each escape is one byte of the login's UTF-8, which is the form that btoa takes.
  const bytes = user?.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  const login = bytes ? { authorization: `Basic ${btoa(bytes.includes(":") ? bytes : `${bytes}:`)}` } : undefined;
  return { href: `${scheme}://${host}${rest}`, host, isHttp: scheme.startsWith("http"), login: { ...login } };
}
