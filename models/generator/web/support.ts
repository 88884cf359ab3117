import { createRequire } from 'node:module';
import type { BrowserName, CompatData, Identifier, SimpleSupportStatement } from '@mdn/browser-compat-data/types';

const BROWSERS: readonly BrowserName[] = [
  'chrome',
  'chrome_android',
  'firefox',
  'firefox_android',
  'safari',
  'safari_ios',
];

/** A release is current for this long, since not everyone updates at once. */
const CURRENT_MONTHS = 30;

/** Where the data records the handlers that the specifications give to all of these. */
const HANDLER_OWNERS = ['HTMLElement', 'Element', 'Document', 'Window', 'HTMLMediaElement', 'HTMLFormElement'];

/** The events that have no `on...` property. Libraries test for some. */
const WITHOUT_HANDLER = /^(DOM|Moz|focus(in|out)$|composition)/;

/** Which of the current browsers have something. */
export type Presence = 'all' | 'some' | 'none';

/** What some browser has, under the names by which it has it. */
export interface Feature {
  readonly key: string;
  readonly isStatic: boolean;
  readonly names: readonly string[];
}

type Statement = SimpleSupportStatement & { readonly browser: BrowserName };

const capitalized = (name: string): string => name[0].toUpperCase() + name.slice(1);
const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());

/** MDN's record of which browsers have which parts of the web platform. */
export class BrowserSupport {
  readonly #data = createRequire(import.meta.url)('@mdn/browser-compat-data') as CompatData;
  readonly #oldestCurrent = new Date(this.#data.__meta.timestamp);

  constructor() {
    this.#oldestCurrent.setUTCMonth(this.#oldestCurrent.getUTCMonth() - CURRENT_MONTHS);
  }

  ofGlobal(name: string): Presence {
    return this.#presence(this.#data.api[name]);
  }

  /** `lineage` is the interface and its ancestors. */
  ofMember(lineage: readonly string[], key: string, isStatic: boolean): Presence {
    const { api } = this.#data;
    const event = /^on([a-z]+)$/.exec(key)?.[1];
    const owners = event && HANDLER_OWNERS.includes(lineage[0]) ? [...lineage, ...HANDLER_OWNERS] : lineage;
    const names = isStatic ? [`${key}_static`] : [key, `${event}_event`];
    const records = owners.flatMap((owner) => names.flatMap((name) => api[owner]?.[name] ?? []));
    return this.#presence(records[0] ?? (lineage[0] === 'Window' ? api[key] : undefined));
  }

  globals(): Feature[] {
    return this.#features(this.#data.api).filter(({ key }) => /^[A-Z]/.test(key));
  }

  members(owner: string): Feature[] {
    return this.#features(this.#data.api[owner] ?? {}).filter(({ key }) => key !== owner && !/^[A-Z][a-z]/.test(key));
  }

  /** The names in a style object of the CSS properties that all browsers have. */
  styleProperties(): string[] {
    const properties = Object.entries(this.#data.css.properties);
    const common = properties.filter(
      ([name, record]) => /^[a-z]/.test(name) && this.#presence(record as Identifier) === 'all',
    );
    return common.flatMap(([name]) => (name === 'custom-property' ? [] : camelCase(name)));
  }

  #features(records: Identifier): Feature[] {
    return Object.entries(records).flatMap(([label, record]) => {
      const [, name, kind] = /^([a-z\d]+)(?:_(static|event))?$/i.exec(label) ?? [];
      if (!name || (kind === 'event' && WITHOUT_HANDLER.test(name))) return [];
      const lead = kind === 'event' ? 'on' : '';
      const names = BROWSERS.flatMap((browser) => this.#statements(record as Identifier, browser))
        .filter((statement) => this.#isCurrent(statement))
        .map(({ prefix, alternative_name }) => {
          const prefixed = prefix && prefix + (kind === 'event' ? name : capitalized(name));
          return alternative_name?.replace(/_static$/, '') ?? prefixed ?? name;
        })
        .map((each) => (lead ? lead + each.toLowerCase().replace(/^on(?!line)/, '') : each))
        .filter((each) => /^\w+$/.test(each));
      return names.length > 0 ? { key: lead + name, isStatic: kind === 'static', names: [...new Set(names)] } : [];
    });
  }

  #presence(record: Identifier | undefined): Presence {
    if (!record) return 'none';
    const plain = (browser: BrowserName): Statement[] =>
      this.#statements(record, browser).filter((each) => !each.prefix && !each.alternative_name);
    const hasAlways = (browser: BrowserName): boolean =>
      plain(browser).some((each) => !each.version_removed && each.version_added) &&
      plain(browser).some((each) => this.#isOutdated(browser, each.version_added));
    if (BROWSERS.every(hasAlways)) return 'all';
    return BROWSERS.some((browser) => plain(browser).some((each) => this.#isCurrent(each))) ? 'some' : 'none';
  }

  /** What takes a flag is not part of the browser that people use. */
  #statements(record: Identifier, browser: BrowserName): Statement[] {
    const statements = [record.__compat?.support[browser] ?? []].flat();
    return statements.filter(({ flags }) => !flags).map((statement) => ({ ...statement, browser }));
  }

  #isCurrent({ browser, version_added, version_removed }: Statement): boolean {
    return !!version_added && !this.#isOutdated(browser, version_removed);
  }

  #isOutdated(browser: BrowserName, version: string | false | undefined): boolean {
    const date = version && this.#data.browsers[browser].releases[version.replace('≤', '')]?.release_date;
    return !!date && new Date(date) < this.#oldestCurrent;
  }
}
