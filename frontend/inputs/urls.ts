import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** From a remote URL, or a prefix that ends in a slash, to the absolute path of its local copy. */
export type LocalCopies = Readonly<Record<string, string>>;

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The path of a `file:` URL. Any other text stays as it is. */
export function pathOfPlace(place: string): string {
  try {
    return place.startsWith('file:') ? fileURLToPath(place) : place;
  } catch {
    return place;
  }
}

/** A site serves the same script under `http:`, `https:` and no scheme at all. Undefined for any other URL. */
function canonical(url: string): string | undefined {
  const absolute = url.replace(/^(https?:)?\/\//i, 'https://');
  return absolute.startsWith('https://') && URL.canParse(absolute) ? new URL(absolute).href : undefined;
}

/** A key that has the query too wins over one without, and that over the longest prefix. */
export function localCopyOf(url: string, copies: LocalCopies): string | undefined {
  const whole = canonical(url)?.replace(/#.*/, '');
  if (whole === undefined) return undefined;
  const bare = whole.replace(/\?.*/, '');
  const [match] = Object.entries(copies)
    .map(([key, path]) => ({ key: canonical(key) ?? key, path }))
    .filter(({ key }) => key === whole || key === bare || (key.endsWith('/') && bare.startsWith(key)))
    .sort((a, b) => b.key.length - a.key.length);
  return match && join(match.path, percentDecoded(bare.slice(match.key.length)));
}
