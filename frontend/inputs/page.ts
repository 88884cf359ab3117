import type * as Parse5 from 'parse5';
import { lazyRequire } from '../lazy-require.ts';
import { readPageText, type PageText } from '../syntax/decode.ts';
import { certainMembersOf } from './element-members.ts';
import { readImportMaps, type ImportMap } from './import-maps.ts';
import { Site, type Target } from './site.ts';
import { percentDecoded, type LocalCopies } from './urls.ts';

type Element = Parse5.DefaultTreeAdapterTypes.Element;
type ParentNode = Parse5.DefaultTreeAdapterTypes.ParentNode;

/** The range is that of the code for an inline script, and of the tag otherwise. */
export type PageScript = {
  module: boolean;
  start: number;
  end: number;
  charset?: string;
  /** The module with which an AMD loader starts. */
  dataMain?: string;
  /** For one that has no fixed turn: it may run at any time once so many of those with one have. */
  notBefore?: number;
  /** It stands in a template, and runs whenever a copy of that is put into the page. */
  isInert?: boolean;
} & ({ kind: 'inline' } | Target);

/** The range is that of the attribute's value; `code` has its character references decoded. */
export interface PageHandler {
  event: string;
  start: number;
  end: number;
  code: string;
  /** Whether the members of its element and of the document are variables in it. */
  seesElement: boolean;
  /** Those of them that only some elements have, and this one has for certain. */
  members: readonly string[];
}

/** A tag that decides what code runs, in a way that is not followed. */
export interface PageOmission {
  start: number;
  end: number;
  dropped: string;
  /** It frames a page of the same site. */
  isLocalFrame: boolean;
}

export interface Page extends PageText {
  /** In execution order, and then those that have no fixed turn. */
  scripts: PageScript[];
  handlers: PageHandler[];
  elements: Element[];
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

/** The events of a `body` tag that are its own. It hands all others to the window. */
const BODY_EVENT = /click$|^(key|mouse|pointer|touch|drag|drop|contextmenu|wheel|input|change|submit|copy|cut|paste)/;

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

/** The content of a template has no parent. That of a declarative shadow root is a part of the page at once. */
function isInert(element: Element, templates: ReadonlyMap<ParentNode, Element>): boolean {
  let top: ParentNode = element;
  while ('parentNode' in top && top.parentNode) top = top.parentNode;
  const template = templates.get(top);
  return template !== undefined && (!attribute(template, 'shadowrootmode') || isInert(template, templates));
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

function importMapText(script: Element, text: string): string[] {
  const range = attribute(script, 'type')?.trim().toLowerCase() === 'importmap' && inlineRange(script, text);
  return range ? [text.slice(range.start, range.end)] : [];
}

function scriptOf(script: Element, text: string, locate: (reference: string) => Target): PageScript | undefined {
  if (!script.sourceCodeLocation || scriptType(script) === 'data') return undefined;
  const module = scriptType(script) === 'module';
  const source = (attribute(script, 'src') ?? attribute(script, 'href'))?.trim();
  if (source === undefined) {
    const range = inlineRange(script, text);
    return range && { kind: 'inline', module, ...range };
  }
  const { startOffset: start, endOffset: end } = script.sourceCodeLocation;
  const [charset, dataMain] = [attribute(script, 'charset'), attribute(script, 'data-main')];
  return source === '' ? undefined : { module, start, end, charset, dataMain, ...locate(source) };
}

function inExecutionOrder(
  tags: readonly Element[],
  read: (tag: Element) => PageScript | undefined,
  inert: ReadonlySet<Element>,
): PageScript[] {
  const [blocking, deferred, unordered]: PageScript[][] = [[], [], []];
  for (const tag of tags) {
    const script = read(tag);
    if (!script) continue;
    // An inline classic script blocks whatever its tag says.
    const has = (name: string): boolean =>
      attribute(tag, name) !== undefined && (script.module || script.kind !== 'inline');
    if (inert.has(tag) || has('async')) {
      unordered.push({ ...script, notBefore: blocking.length, isInert: inert.has(tag) });
    } else (script.module || has('defer') ? deferred : blocking).push(script);
  }
  return [...blocking, ...deferred, ...unordered];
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
    const isOfWindow = /^(body|frameset)$/.test(element.tagName) && !BODY_EVENT.test(event);
    return [
      {
        event,
        code,
        start: start + opening.length,
        end,
        seesElement: !isUrl && !isOfWindow,
        members: certainMembersOf(element),
      },
    ];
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

function omissionsOf(element: Element): PageOmission[] {
  const dropped = framedCode(element);
  const { startOffset: start = 0, endOffset: end = 0 } = element.sourceCodeLocation ?? {};
  const source = attribute(element, 'srcdoc') === undefined ? attribute(element, 'src') : undefined;
  const isLocalFrame = source !== undefined && !/^\s*([a-z][a-z\d+.-]*:|\/\/)/i.test(source);
  return dropped ? [{ start, end, dropped, isLocalFrame }] : [];
}

/** The code that an HTML page runs. */
export function readPage(path: string, urls: LocalCopies = {}): Page {
  const { text, legacyEncoding } = readPageText(path);
  const elements = elementsOf(text);
  // The parser clones formatting elements that are closed out of order, attributes and all.
  const handlers = new Map(elements.flatMap((element) => handlersOf(element, text)).map((each) => [each.start, each]));
  const scripts = elements.filter((element) => element.tagName === 'script');
  const templates = new Map(
    elements.flatMap((each) => ('content' in each ? [[each.content as ParentNode, each]] : [])),
  );
  const inert = new Set(elements.filter((element) => templates.size > 0 && isInert(element, templates)));
  const base = elements.find((each) => each.tagName === 'base' && attribute(each, 'href') && !inert.has(each));
  const site = new Site(urls);
  // A script that stands before the base has been asked for without it.
  const locate = (reference: string, tag?: Element): Target => {
    const hasBase = base && (!tag || elements.indexOf(base) < elements.indexOf(tag));
    return site.locate(reference, path, hasBase ? attribute(base, 'href') : '');
  };
  const read = (tag: Element): PageScript | undefined => scriptOf(tag, text, (reference) => locate(reference, tag));
  const maps = scripts.flatMap((script) => (inert.has(script) ? [] : importMapText(script, text)));
  return {
    text,
    legacyEncoding,
    scripts: inExecutionOrder(scripts, read, inert),
    handlers: [...handlers.values()],
    elements,
    importMap: readImportMaps(maps, path, locate),
    omissions: elements.flatMap(omissionsOf),
  };
}
