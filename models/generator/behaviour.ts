/** When a host function calls a function that it is given. */
export type Timing = 'now' | 'later' | 'nowOrLater' | 'never';

/** By the name of the built-in. The first match counts. */
const TIMINGS: readonly (readonly [RegExp, Timing])[] = [
  [/\.(off|remove\w*|unsubscribe|unwatchFile|hasListener|cancel\w*Callback)$/, 'never'],
  [/^node:util\.(is[A-Z]\w*|types\.\w+)$|^node:util\/types\./, 'never'],
  [/\.(forEach|traceSync|runStores)$/, 'now'],
  [/^node:(assert|domain|test|querystring|diagnostics_channel)\b/, 'nowOrLater'],
  [/^(Readable|Writable|Transform)Stream$|^node:stream\/web\./, 'nowOrLater'],
  [/\.(createTreeWalker|createNodeIterator|evaluate|createExpression|cpSync|createInterface)$/, 'nowOrLater'],
];

export const callbackTiming = (name: string): Timing => TIMINGS.find(([pattern]) => pattern.test(name))?.[1] ?? 'later';

/** Libraries test features inside `try`, so a needless exception edge makes their start-up indeterminate. */
const NEVER_THROWS: readonly RegExp[] = [
  /^(node:)?console\./,
  /^(chrome\.|\{\w+\.).*\.((add|remove|has)Listener|getMessage|getUILanguage)$/,
  /^node:os\.[a-zA-Z]+$/,
  /^node:util(\.types|\/types)?\.is[A-Z]/,
  /\.(getElementById|getElementsBy\w+|(get|has|remove)Attribute\w*|hasChildNodes|hasFocus|getRootNode)$/,
  /\.(createTextNode|createComment|createDocumentFragment|createHTMLDocument|createRange|normalize)$/,
  /\.(getBoundingClientRect|getClientRects|getPropertyValue|getPropertyPriority|item|namedItem|now)$/,
  /\.(preventDefault|stopPropagation|stopImmediatePropagation|ref|unref|hasRef)$/,
];

export const mayThrow = (name: string): boolean => !NEVER_THROWS.some((pattern) => pattern.test(name));

/** Whether the function writes to the typed arrays that it is given. */
export const fillsBytes = (name: string): boolean =>
  /\.(getRandomValues|randomFill(Sync)?|read(Sync|Pixels)?|encodeInto|copy(To|FromChannel)?|get\w+Data)$/.test(name);

/** Whether a number of that name is a count, and so a non-negative integer. */
export const isCount = (key: string): boolean => /^(length|size|byteLength|numberOfItems|childElementCount)$/.test(key);
