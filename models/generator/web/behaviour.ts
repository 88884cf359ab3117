// What the specifications say in prose and Web IDL does not. Each table narrows a default that allows more, or names a
// helper of models/browser/ for what no general rule could know.

import { hasMark, type Member, type WebIdl } from './idl.ts';

const first = <Entry>(table: readonly (readonly [RegExp, Entry])[], name: string): Entry | undefined =>
  table.find(([pattern]) => pattern.test(name))?.[1];

/** By `Interface.member`: the objects that a result can be, where its type stands for more or for unknown ones. */
const RESULTS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(Node|TreeWalker)\.(first|last)Child$|\.(previous|next)Sibling$/, ['null', 'ChildNode']],
  [/^Node\.parentNode$/, ['null', 'ParentNode']],
  [/\.(querySelectorAll|getElementsByName)$/, ['ElementList']],
  [/^Document\.(documentElement|head)$/, ['Element']],
  [/^Window\.(top|parent)$/, ['Window']],
  [/^(Request|Response)\.json$/, ['Json']],
  [/^XMLHttpRequest\.response$/, ['Json', 'ArrayBuffer', 'Blob', 'Document']],
  [/^IDBRequest\.result$/, ['any', 'IDBDatabase', 'IDBCursor']],
  [/^XPathResult\.(singleNodeValue|iterateNext|snapshotItem)$/, ['null', 'Node', 'Attr', 'DocumentType', 'Document']],
  [/^HTMLTemplateElement\.content$/, ['TemplateContent']],
  [/^AbortSignal\.reason$/, ['undefined', 'DOMException']],
  [/^HTMLInputElement\.valueAsDate$/, ['null', 'Date']],
];

export const narrowedResult = (name: string): readonly string[] | undefined => first(RESULTS, name);

/** By `Interface.member`: the argument that comes back. */
export const returnsFirstArgument = (name: string): boolean =>
  /\.(getRandomValues|importNode|adoptNode)$|^AudioNode\.connect$/.test(name);

/** The specifications and interfaces whose objects hand values to each other. */
const STORES: readonly (readonly [RegExp, string])[] = [
  [/^(fetch|streams|compression|encoding|webtransport)$/, 'streams'],
  [/^(Navigat(e|ion)\w*)$/, 'navigation'],
  [/^(TreeWalker|NodeIterator|XPath\w+|Document)$/, 'traversal'],
];

/** What a function is given can come out again within its specification. The two largest count by interface. */
export function storeOf({ spec, owner }: Pick<Member, 'spec' | 'owner'>): string {
  const scope = spec === 'html' || spec === 'dom' ? owner : spec;
  return `kept:${first(STORES, scope) ?? scope}`;
}

/** Whether the values of type `any` that a store is given are neither copied nor converted. */
export const keepsUntouched = (store: string): boolean => /^kept:(streams|observable|scheduling-apis)$/.test(store);

/** By `Interface.member`: whether its arguments of type `any` are only copied, so that the host makes all it hands out. */
export const onlyCopies = (name: string): boolean => /\.postMessage\b|^(History|IDB\w+|Performance\w*)\./.test(name);

/** By `Interface.member.parameter`: whether the host leaves an `any` alone, or a helper deals with it. */
export const isLeftAlone = (name: string): boolean => /^console\.|^TrustedTypePolicyFactory\.is/.test(name);

/** By `Interface.member.parameter`: whether an `any` is a promise or an iterable, whose values the host hands on. */
export const readsElements = (name: string): boolean =>
  /^(ReadableStream|Observable)\.(from|takeUntil)\.|^Observable\.(flatMap|switchMap|catch)\..*\.result$/.test(name);

/** By `Interface.member.parameter`: the dictionary that an `object` is read as. */
const DICTIONARIES: readonly (readonly [RegExp, string])[] = [
  [/\.underlyingSource$/, 'UnderlyingSource'],
  [/\.underlyingSink$/, 'UnderlyingSink'],
  [/\.transformer$/, 'Transformer'],
];

export const dictionaryFor = (name: string): string | undefined => first(DICTIONARIES, name);

/** By the callback's type: whether it runs from the event loop only. Any other may also run during a call. */
export const runsLater = (callback: string): boolean =>
  /^(Mutation|\w+Observer|\w*FrameRequest|IdleRequest|Position\w*|Blob|SchedulerPostTask|LockGranted)Callback$/.test(
    callback,
  );

/** By the callback's type: whether it also runs among the microtasks, ahead of the next script. */
export const runsAsMicrotask = (callback: string): boolean => callback === 'MutationCallback';

/** By `Interface.member`. Libraries test features inside `try`, so a needless exception makes their start-up indeterminate. */
const NEVER_THROWS: readonly RegExp[] = [
  /\.(getElementById|getElementsBy\w+|(get|has|remove)Attribute(s|NS|Names)?|getAttributeNode|hasChildNodes|hasFocus|getRootNode)$/,
  /\.(createTextNode|createComment|createDocumentFragment|createHTMLDocument|createRange|normalize)$/,
  /\.(getBoundingClientRect|getClientRects|getPropertyValue|getPropertyPriority|item|namedItem|now)$/,
  /^console\./,
  /^Event\.(preventDefault|stopPropagation|stopImmediatePropagation)$/,
];

/** Whether it can fail on a receiver of its own interface. */
export const mayThrow = (name: string): boolean => !NEVER_THROWS.some((pattern) => pattern.test(name));

/** By `Interface.member`: whether reading the attribute can fail, mostly because the page may not have what it holds. */
export const readMayThrow = (name: string): boolean =>
  /^Window\.(localStorage|sessionStorage|caches)$|^Document\.cookie$|^Navigator\.serviceWorker$/.test(name) ||
  /^CSSStyleSheet\.(cssRules|rules)$|^XMLHttpRequest\.response(Text|XML)$|^IDB\w+\.(result|error)$|^XPathResult\./.test(
    name,
  );

/** By `Interface.member`: the statements that run besides the conversions. */
const EFFECTS: readonly (readonly [RegExp, string])[] = [
  [/\.insertAdjacentHTML$/, 'parseMarkup(a1,false);'],
  [/\.(setHTML(Unsafe)?|parseHTML(Unsafe)?)$/, 'parseMarkup(a0,false);'],
  [/\.createContextualFragment$/, 'parseMarkup(a0,true);'],
  [/\.parseFromString$/, 'parseDocument(a0,a1);'],
  [/\.execCommand$/, 'runEditingCommand(a0,a2);'],
  [/^XSLTProcessor\.transformTo/, 'expectXml();parseMarkup($anyString(),true);'],
  [/\.create(Document|CDATASection|ProcessingInstruction)$/, 'expectXml();'],
  [/\.createAttribute$/, 'writeAttributeNode(a0);'],
  [/\.createAttributeNS$/, 'writeAttributeNode(a1);'],
  [/^Location\.(assign|replace)$/, 'navigateTo(a0);'],
  [/^Window\.open$/, 'navigateTo(a0);expectFrames();'],
  [/^TextEncoderStream\.constructor$/, "convertChunks($builtin('kept:streams'));"],
  [/^FormData\.constructor$/, 'if($isObject(a0))stirPage();'],
  [/^Document\.constructor$/, 'otherDocument();expectXml();'],
  [/^\w+Event\.init\w+Event$/, 'initializeEvent(this,a0,arguments[3]);'],
  [/\.decodeAudioData$/, 'transferBuffers([a0]);'],
  [/^console\./, 'logToConsole(arguments);'],
  [/\.postMessage$/, 'transferBuffers(a1);transferBuffers(a2);'],
];

/** By its name, a function that changes nothing. */
const QUERY = /^(get|is|has|can|to|create|query|compare|lookup)[A-Z]|^(item|namedItem|contains|matches|closest|now)$/;

/** What can make the page fire an event of any type before it returns. */
const STIRS_PAGE =
  /^(Location|History|Navigat(e|ion)\w*|ElementInternals|TaskController|Selection|HTML\w*Element|SVGElement)\.|^Window\.(print|open|close|stop|focus|blur)$|^Document\.(execCommand|open|close)$/;

/** The statements by which a call runs code of the program's that was registered before. */
export function effectsOf(idl: WebIdl, member: Member, key: string): string {
  const name = `${member.owner}.${key}`;
  const own = first(EFFECTS, name) ?? '';
  if (key === 'constructor') return own;
  if (STIRS_PAGE.test(name) && !QUERY.test(key)) return `${own}stirPage();`;
  if (hasMark(member, 'CEReactions') || /^CSSStyleDeclaration\.(set|remove)/.test(name)) {
    const keepsTree = /Attribute|Property|NamedItem/.test(key) || member.owner === 'DOMTokenList';
    return own + (keepsTree ? 'runReactions();' : 'changeTree();');
  }
  const isOwnTarget = idl.inherits(member.owner, 'EventTarget') && !idl.inherits(member.owner, 'Node');
  return isOwnTarget && member.owner !== 'Window' && !QUERY.test(key) ? `${own}stirTarget(this);` : own;
}

/** By `Interface.member`: the helper that a write calls. */
const WATCHERS: readonly (readonly [RegExp, string])[] = [
  [/\.(inner|outer)HTML$/, 'writeMarkup'],
  [/\.srcdoc$/, 'writeFrameMarkup'],
  [/^Element\.id$/, 'writeId'],
  [/^HTML\w+Element\.name$/, 'writeName'],
  [/^HTML\w+Element\.(href|src|action|formAction)$/, 'writeAddress'],
  [/^(Window|Document)\.location$|^Location\.href$/, 'navigateTo'],
  [/^Location\./, 'writeLocationPart'],
  [/\.(textContent|innerText|outerText)$|^HTML\w+Element\.text$|^Document\.(body|title)$/, 'writeContent'],
  [/^(Element\.(className|classList|slot)|\w+\.(style|cssText|nodeValue)|CharacterData\.data)$/, 'writeReflected'],
];

export const watcherFor = (name: string): string | undefined => first(WATCHERS, name);

/** Whether a number of that name is a count. */
export const isCount = (key: string): boolean => /^(length|size|byteLength|numberOfItems|childElementCount)$/.test(key);
