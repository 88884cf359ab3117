/** What is known of how a text begins. */
export interface Beginning {
  readonly text: string;
  /** Whether nothing follows. */
  readonly isWhole: boolean;
}

export const ANY_DOMAIN = '*';
/** That of the page, or of the extension, that the code runs in. */
const SAME_ORIGIN = '(same origin)';
/** An address that is not on the network, such as a `data:` URL or one of the extension's files. */
const LOCAL = '(local)';

/** Stands for the page's own host. No real one has this name. */
const OWN_HOST = 'own-origin.invalid';

export const OWN_ADDRESS = {
  url: { text: `https://${OWN_HOST}/`, isWhole: false },
  origin: { text: `https://${OWN_HOST}`, isWhole: true },
} as const;

const NETWORK_SCHEMES = /^(https?|wss?|ftp)$/;

function hostIn(authority: string): string {
  const url = `https://${authority}`;
  const host = URL.canParse(url) ? new URL(url).hostname : ANY_DOMAIN;
  return host === OWN_HOST ? SAME_ORIGIN : host;
}

/** Undefined as long as what follows can still change the answer. Reads a URL as browsers do, slashes of both kinds. */
export function settledDomainOf({ text, isWhole }: Beginning): string | undefined {
  const url = text.replace(/[\t\n\r]/g, '').replace(/^[\0- ]+/, '');
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url)?.[1].toLowerCase();
  if (scheme === 'javascript') return isWhole ? LOCAL : ANY_DOMAIN;
  if (scheme !== undefined && !NETWORK_SCHEMES.test(scheme)) return LOCAL;
  if (scheme === undefined && !/^[/\\]{2}/.test(url))
    return isWhole || !/^([a-z][a-z\d+.-]*|[/\\]?)$/i.test(url) ? SAME_ORIGIN : undefined;
  const [, authority, end] = /^[/\\]*([^/\\?#]*)(.?)/s.exec(url.slice(scheme ? scheme.length + 1 : 0))!;
  return isWhole || end !== '' ? hostIn(authority) : undefined;
}

/** `https://example.com` may go on as `.evil.test` or `@evil.test`, so a host that is not closed may be any. */
export const domainOf = (beginning: Beginning): string => settledDomainOf(beginning) ?? ANY_DOMAIN;

export const isRelative = (beginning: Beginning): boolean =>
  domainOf(beginning) === SAME_ORIGIN && !beginning.text.startsWith(OWN_ADDRESS.origin.text);

/** Null if none of the lists is there. */
export const mergedDomains = (lists: readonly (readonly string[] | null | undefined)[]): string[] | null =>
  lists.some(Boolean) ? [...new Set(lists.flatMap((list) => list ?? []))].sort() : null;
