import type { Fact } from '../runtime/recorder.ts';
import type { Table } from './tables.ts';

/** What the probes of one script have reported, in all the threads that ran it. Keys are positions in its table. */
export class Findings {
  readonly ran = new Set<number>();
  readonly unattributed = new Set<number>();
  readonly callees = new Map<number, Set<Place>>();
  readonly counts = new Map<number, Set<number>>();
  readonly names = new Map<number, Set<string | null>>();
  readonly generated = new Map<number, Set<Findings | null>>();
  readonly specifiers = new Map<number, Set<string>>();
  readonly #places = new Map<number, Place>();

  constructor(readonly table: Table) {}

  /** There is one object for each probe. */
  place(probe: number): Place {
    if (!this.#places.has(probe)) this.#places.set(probe, { script: this, probe });
    return this.#places.get(probe)!;
  }
}

export interface Place {
  readonly script: Findings;
  readonly probe: number;
}

function addTo<T>(sets: Map<number, Set<T>>, key: number, value: T): void {
  sets.set(key, (sets.get(key) ?? new Set<T>()).add(value));
}

/** A process that is killed may leave half a line. */
export const factsIn = (log: string): Fact[] =>
  log
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line) as Fact);

/** Merges the logs of a run. Each thread has given its scripts other ids. */
export class LogReader {
  readonly scripts = new Map<string, Findings>();
  /** What was not recorded, and why. */
  readonly omissions = new Set<string>();
  instrumentingSeconds = 0;
  readonly #byTable = new Map<string, Findings>();

  constructor(private readonly tableNamed: (name: string) => Table) {}

  read(facts: readonly Fact[]): void {
    const bases = facts
      .flatMap((fact) => (fact[0] === 'script' ? [{ base: fact[1], script: this.#scriptOf(fact[2]) }] : []))
      .sort((a, b) => a.base - b.base);
    const placeOf = (id: number): Place | undefined => {
      let [low, high] = [0, bases.length];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (bases[middle].base <= id) low = middle;
        else high = middle;
      }
      const found = bases.at(low);
      return found?.script.table.probes[id - found.base] && found.script.place(id - found.base);
    };
    for (const fact of facts) this.#take(fact, placeOf);
  }

  #scriptOf(name: string): Findings {
    let script = this.#byTable.get(name);
    if (script) return script;
    const table = this.tableNamed(name);
    const identity = 'path' in table ? `file ${table.hash} ${table.path}` : `text ${table.text}`;
    script = this.scripts.get(identity) ?? new Findings(table);
    this.scripts.set(identity, script);
    this.#byTable.set(name, script);
    return script;
  }

  #take(fact: Fact, placeOf: (id: number) => Place | undefined): void {
    if (fact[0] === 'instrumenting') return void (this.instrumentingSeconds += fact[1]);
    if (fact[0] === 'unrecorded') return void this.omissions.add(`${fact[1]}: ${fact[2]}`);
    const place = placeOf(fact[1]);
    if (fact[0] === 'call') return this.#takeCall(place, placeOf(fact[2]));
    if (!place) return;
    const { script, probe } = place;
    switch (fact[0]) {
      case 'ran':
        return void script.ran.add(probe);
      case 'count':
        return addTo(script.counts, probe, fact[2]);
      case 'key':
        return addTo(script.names, probe, fact[2]);
      case 'code':
        return addTo(script.generated, probe, fact[2] === null ? null : (placeOf(fact[2])?.script ?? null));
      case 'load':
        return addTo(script.specifiers, probe, fact[2]);
    }
  }

  #takeCall(site: Place | undefined, callee: Place | undefined): void {
    if (!callee) return;
    callee.script.ran.add(callee.probe);
    if (site) addTo(site.script.callees, site.probe, callee);
    else callee.script.unattributed.add(callee.probe);
  }
}
