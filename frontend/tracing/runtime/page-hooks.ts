import type { CodeRecorder } from './generated-code.ts';
import type { Host, reportingTo } from './recorder.ts';

declare let $ct$s: number;

export interface PageSettings {
  /** The name of the global function through which facts leave the page. */
  readonly binding: string;
  /** Where generated code is sent to be instrumented. */
  readonly endpoint: string;
}

export interface PageParts {
  readonly reportingTo: typeof reportingTo;
  readonly startRecorder: (host: Host) => CodeRecorder;
}

type Method = (...args: unknown[]) => unknown;
type Interface = { readonly prototype: Record<string, Method> };

interface Request {
  readonly status: number;
  readonly responseText: string;
}

interface Script {
  text: string;
  readonly src: string;
  readonly type: string;
}

/** As much of a window as is used here. */
interface Window {
  readonly XMLHttpRequest: Interface & (new () => Request);
  readonly Document: Interface;
  readonly Node: Interface;
  readonly Element: Interface;
}

/** Runs before the scripts of a page, in each of its frames. */
export function installPageHooks({ binding, endpoint }: PageSettings, parts: PageParts): void {
  const window = globalThis as unknown as Window & Record<string, Method>;
  const { apply } = Reflect;
  const { parse, stringify } = JSON;
  const { XMLHttpRequest } = window;
  const { open, send } = XMLHttpRequest.prototype;
  const write = window[binding];
  delete window[binding];

  const code = parts.startRecorder({
    report: parts.reportingTo((line) => void write(line)),
    instrument(text) {
      const request = new XMLHttpRequest();
      try {
        apply(open, request, ['POST', endpoint, false]);
        apply(send, request, [stringify(text)]);
      } catch {
        // A page that is being left may not wait for a request.
        return undefined;
      }
      return request.status === 200 ? (parse(request.responseText) as ReturnType<Host['instrument']>) : undefined;
    },
  });

  function intercept(
    owner: Record<string, Method>,
    name: string,
    around: (call: () => unknown, args: unknown[]) => unknown,
  ): void {
    const real = owner[name];
    const standIn = new Proxy(real, {
      apply: (_, self, args: unknown[]) => around(() => apply(real, self, args), args),
    });
    owner[name] = code.disguise(standIn, real);
  }

  for (const name of ['setTimeout', 'setInterval']) {
    intercept(window, name, (call, args) => {
      if (typeof args[0] === 'string') args[0] = code.generated($ct$s, args[0]);
      return call();
    });
  }

  // The text of a script element counts as made where the element was, which is where the analyses look for it.
  const makers = new WeakMap<object, number>();
  intercept(window.Document.prototype, 'createElement', (call, args) => {
    const site = $ct$s;
    const element = call() as object;
    if (typeof args[0] === 'string' && args[0].toLowerCase() === 'script') makers.set(element, site);
    return element;
  });

  function insertingScript(call: () => unknown, args: unknown[]): unknown {
    const script = args[0] as Script;
    const site = makers.get(script);
    if (site === undefined || script.src !== '' || script.text === '' || !/^$|script$/i.test(script.type))
      return call();
    const { text } = script;
    script.text = code.generated(site, text);
    try {
      return call();
    } finally {
      script.text = text;
    }
  }
  for (const name of ['appendChild', 'insertBefore']) intercept(window.Node.prototype, name, insertingScript);
  for (const name of ['append', 'prepend']) intercept(window.Element.prototype, name, insertingScript);
}
