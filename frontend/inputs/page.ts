import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Parse5 from 'parse5';
import { lazyRequire } from '../lazy-require.ts';
import { readPageText, type PageText } from '../syntax/decode.ts';
import { isJsonObject } from '../syntax/json.ts';
import { enclosingFolders } from './file-system.ts';
import { localCopyOf, percentDecoded, type LocalCopies } from './urls.ts';

type Element = Parse5.DefaultTreeAdapterTypes.Element;
type ParentNode = Parse5.DefaultTreeAdapterTypes.ParentNode;

type Target = { kind: 'file'; path: string } | { kind: 'remote'; url: string };

/** The range is that of the code for an inline script, and of the tag otherwise. */
export type PageScript = { module: boolean; start: number; end: number; charset?: string } & (
  { kind: 'inline' } | Target
);

/** The range is that of the attribute's value; `code` has its character references decoded. */
export interface PageHandler {
  event: string;
  start: number;
  end: number;
  code: string;
}

/** From a specifier, or a prefix that ends in a slash, to an absolute path or a remote URL. */
export type ImportMap = ReadonlyMap<string, string>;

/** A tag that decides what code runs, in a way that is not followed. */
export interface PageOmission {
  start: number;
  end: number;
  dropped: string;
  /** It frames a page of the same site. */
  isLocalFrame: boolean;
}

export interface Page extends PageText {
  /** In execution order. */
  scripts: PageScript[];
  handlers: PageHandler[];
  importMap: ImportMap;
  omissions: PageOmission[];
}

const JAVASCRIPT_TYPE = /^((text|application)\/(x-)?(java|ecma)script|text\/(javascript1\.[0-5]|jscript|livescript))$/;

const SCRIPT_URL = /^\s*javascript:/i;

/** The event on which a `javascript:` URL in each attribute runs. */
const URL_EVENTS: ReadonlyMap<string, string> = new Map([
  ['href', 'click'],
  ['action', 'submit'],
  ['formaction', 'submit'],
  ['src', 'load'],
]);

const attribute = (element: Element, name: string): string | undefined =>
  element.attrs.find((each) => each.name === name)?.value;

/** In document order. A template's content counts, since a script can put it into the page. */
function collectElements(parent: ParentNode, elements: Element[] = []): Element[] {
  for (const child of parent.childNodes) {
    if (!('tagName' in child)) continue;
    elements.push(child);
    collectElements('content' in child ? child.content : child, elements);
  }
  return elements;
}

function scriptType(script: Element): 'classic' | 'module' | 'data' {
  const language = attribute(script, 'language');
  const type = (attribute(script, 'type') ?? (language ? `text/${language}` : '')).trim().toLowerCase();
  if (type === 'module') return 'module';
  // Every browser that runs modules skips `nomodule` scripts.
  return (type === '' || JAVASCRIPT_TYPE.test(type)) && attribute(script, 'nomodule') === undefined
    ? 'classic'
    : 'data';
}

/** The site's root is not known, so a path from the root means the closest folder above the page that has the file. */
function locate(reference: string, baseReference: string, pagePath: string, urls: LocalCopies): Target {
  try {
    const url = new URL(reference, new URL(baseReference, pathToFileURL(pagePath)));
    if (url.protocol !== 'file:' || url.host !== '') {
      const remote = url.href.replace(/^file:/, '');
      const copy = localCopyOf(remote, urls);
      return copy === undefined ? { kind: 'remote', url: remote } : { kind: 'file', path: copy };
    }
    // A `%` that starts no escape stands for itself.
    const path = fileURLToPath(url.href.replace(/%(?![\da-f]{2})/gi, '%25'));
    const isFromRoot = [reference, baseReference].some((each) => each.startsWith('/'));
    const places = isFromRoot ? enclosingFolders(pagePath).map((folder) => join(folder, path)) : [path];
    // Some systems store an accent apart from its letter.
    const candidates = places.flatMap((place) => [place, place.normalize('NFC'), place.normalize('NFD')]);
    return { kind: 'file', path: candidates.find(existsSync) ?? candidates[0] };
  } catch {
    return { kind: 'remote', url: reference };
  }
}

function inlineRange(script: Element, text: string): { start: number; end: number } | undefined {
  const code = script.childNodes[0]?.sourceCodeLocation;
  if (!code) return undefined;
  const { startOffset: start, endOffset: end } = code;
  // SVG and XHTML wrap code in a CDATA section.
  const section = /^(\s*<!\[CDATA\[)(.*)\]\]>\s*$/s.exec(text.slice(start, end));
  if (!section) return { start, end };
  return { start: start + section[1].length, end: start + section[1].length + section[2].length };
}

function mapSection(script: Element, text: string, section: 'imports' | 'scopes'): [string, unknown][] {
  const range = attribute(script, 'type')?.trim().toLowerCase() === 'importmap' && inlineRange(script, text);
  try {
    const map: unknown = range && JSON.parse(text.slice(range.start, range.end));
    return isJsonObject(map) && isJsonObject(map[section]) ? Object.entries(map[section]) : [];
  } catch {
    // A browser ignores a broken map too.
    return [];
  }
}

/** Of several maps, the first to name a specifier wins. */
function importMapOf(scripts: readonly Element[], text: string, targetOf: (reference: string) => Target): ImportMap {
  const map = new Map<string, string>();
  for (const [specifier, reference] of scripts.flatMap((script) => mapSection(script, text, 'imports'))) {
    if (typeof reference !== 'string' || map.has(specifier)) continue;
    const target = targetOf(reference);
    const destination = target.kind === 'file' ? target.path : target.url;
    map.set(specifier, destination);
    const named = /^\.{0,2}\/(?!\/)/.test(specifier) ? targetOf(specifier) : undefined;
    if (named?.kind === 'file' && !map.has(named.path)) map.set(named.path, destination);
  }
  return map;
}

function inExecutionOrder(
  scripts: readonly Element[],
  text: string,
  targetOf: (reference: string) => Target,
): PageScript[] {
  const blocking: PageScript[] = [];
  const deferred: PageScript[] = [];
  const asynchronous: PageScript[] = [];
  for (const script of scripts) {
    if (!script.sourceCodeLocation || scriptType(script) === 'data') continue;
    const module = scriptType(script) === 'module';
    const has = (name: string): boolean => attribute(script, name) !== undefined;
    const source = (attribute(script, 'src') ?? attribute(script, 'href'))?.trim();
    if (source === undefined) {
      const range = inlineRange(script, text);
      if (range) (module ? deferred : blocking).push({ kind: 'inline', module, ...range });
    } else if (source !== '') {
      const { startOffset: start, endOffset: end } = script.sourceCodeLocation;
      const queue = has('async') ? asynchronous : module || has('defer') ? deferred : blocking;
      queue.push({ module, start, end, charset: attribute(script, 'charset'), ...targetOf(source) });
    }
  }
  return [...blocking, ...deferred, ...asynchronous];
}

function handlersOf(element: Element, text: string): PageHandler[] {
  return element.attrs.flatMap(({ name, value }) => {
    const isUrl = URL_EVENTS.has(name) && SCRIPT_URL.test(value);
    const event = isUrl ? URL_EVENTS.get(name) : /^on([a-z]+)$/.exec(name)?.[1];
    const code = isUrl ? percentDecoded(value.replace(SCRIPT_URL, '')) : value;
    if (!event || code.trim() === '') return [];
    // The attributes of a second or misplaced `body` tag move to the first, and lose their place.
    const location = element.sourceCodeLocation?.attrs?.[name];
    const start = location?.startOffset ?? Math.max(0, text.search(new RegExp(`\\b${name}\\s*=`, 'i')));
    const [opening = '', quote = ''] = /^[^=]*=\s*(["']?)/.exec(text.slice(start)) ?? [];
    const end = location ? location.endOffset - quote.length : start + opening.length + value.length;
    return [{ event, code, start: start + opening.length, end }];
  });
}

function elementsOf(html: string): Element[] {
  const { parse } = lazyRequire('parse5') as typeof Parse5;
  return collectElements(parse(html, { sourceCodeLocationInfo: true }));
}

/** A frame's document has a global object of its own, and an analysis has only one. */
function framedCode(element: Element): string | undefined {
  if (element.tagName !== 'iframe' && element.tagName !== 'frame') return undefined;
  const html = attribute(element, 'srcdoc');
  if (html !== undefined) {
    const runsCode = (inner: Element): boolean =>
      inner.tagName === 'script' || handlersOf(inner, html).length > 0 || framedCode(inner) !== undefined;
    return elementsOf(html).some(runsCode) ? 'the code in the srcdoc of a frame' : undefined;
  }
  const source = attribute(element, 'src')?.trim();
  const isBlank = !source || source === 'about:blank' || SCRIPT_URL.test(source);
  return isBlank ? undefined : `the code of the framed page ${source}`;
}

function omissionsOf(element: Element, text: string): PageOmission[] {
  const hasScopes = element.tagName === 'script' && mapSection(element, text, 'scopes').length > 0;
  const dropped = hasScopes ? 'the scopes of an import map' : framedCode(element);
  const { startOffset: start = 0, endOffset: end = 0 } = element.sourceCodeLocation ?? {};
  const source = attribute(element, 'srcdoc') === undefined ? attribute(element, 'src') : undefined;
  const isLocalFrame = !hasScopes && source !== undefined && !/^\s*([a-z][a-z\d+.-]*:|\/\/)/i.test(source);
  return dropped ? [{ start, end, dropped, isLocalFrame }] : [];
}

/** The code that an HTML page runs. */
export function readPage(path: string, urls: LocalCopies = {}): Page {
  const { text, legacyEncoding } = readPageText(path);
  const elements = elementsOf(text);
  // The parser clones formatting elements that are closed out of order, attributes and all.
  const handlers = new Map(elements.flatMap((element) => handlersOf(element, text)).map((each) => [each.start, each]));
  const scripts = elements.filter((element) => element.tagName === 'script');
  const base = elements.find((element) => element.tagName === 'base' && attribute(element, 'href'));
  const targetOf = (reference: string): Target =>
    locate(reference, (base && attribute(base, 'href')) ?? '', path, urls);
  return {
    text,
    legacyEncoding,
    scripts: inExecutionOrder(scripts, text, targetOf),
    handlers: [...handlers.values()],
    importMap: importMapOf(scripts, text, targetOf),
    omissions: elements.flatMap((element) => omissionsOf(element, text)),
  };
}
