import { counted, grouped } from './dom.ts';
import type { FileGroup, Group, Model, PackageGroup } from './model.ts';
import { go } from './route.ts';
import { labelOf, type Arrow, type Scene, type Shape } from './scene.ts';

/** How many members a frame shows at first, and how many more at each request. */
const PAGE = 36;
const MAX_ARROWS = 400;

/** A package, file or function, with the reachable functions in it. */
interface Part {
  readonly id: string;
  readonly kind: 'package' | 'file' | 'function';
  readonly name: string;
  readonly isOwn: boolean;
  readonly functions: readonly number[];
  /** The length of the shortest call path into it. */
  readonly depth: number;
  readonly group?: Group;
  readonly members: readonly Part[];
}

function depthsOf({ data: { functions, sites } }: Model): number[] {
  const depths: number[] = [];
  const callerOf = (fn: number): number | undefined =>
    functions[fn].via === undefined ? undefined : sites[functions[fn].via].from!;
  for (const fn of functions.keys()) {
    const chain: number[] = [];
    let next: number | undefined = fn;
    for (; next !== undefined && depths[next] === undefined; next = callerOf(next)) chain.push(next);
    let depth = next === undefined ? 0 : depths[next] + 1;
    for (const each of chain.reverse()) depths[each] = depth++;
  }
  return depths;
}

/** The whole call graph, with each package and file as one shape until it is unfolded. */
export class FoldedScene {
  readonly #packages: readonly Part[];
  /** The parts that are unfolded, each with the number of members that it shows. */
  readonly #shown = new Map<string, number>();

  constructor(
    private readonly model: Model,
    private readonly onChange: (id: string) => void,
  ) {
    const depths = depthsOf(model);
    const container = (id: string, kind: Part['kind'], group: Group, isOwn: boolean, parts: Part[]): Part => {
      // When not all fit, those that hold most, or are closest to the entry, are shown.
      const members = parts
        .filter(({ functions }) => functions.length > 0)
        .sort((a, b) => b.functions.length - a.functions.length || a.depth - b.depth);
      const depth = members.reduce((least, member) => Math.min(least, member.depth), Infinity);
      return {
        id,
        kind,
        name: group.name,
        isOwn,
        group,
        members,
        depth,
        functions: members.flatMap(({ functions }) => functions),
      };
    };
    const ofFile = (group: FileGroup, isOwn: boolean): Part => {
      const reached = group.functions.filter((fn) => model.data.functions[fn].reachable);
      const members = reached.map((fn): Part => ({
        id: `fn${fn}`,
        kind: 'function',
        name: model.data.functions[fn].name,
        isOwn,
        functions: [fn],
        depth: depths[fn],
        members: [],
      }));
      return container(`file${group.file}`, 'file', group, isOwn, members);
    };
    const ofPackage = (group: PackageGroup, index: number): Part =>
      container(
        `package${index}`,
        'package',
        group,
        group.isOwn,
        group.files.map((file) => ofFile(file, group.isOwn)),
      );
    this.#packages = model.packages
      .map(ofPackage)
      .filter(({ functions }) => functions.length > 0)
      .sort((a, b) => Number(b.isOwn) - Number(a.isOwn) || b.functions.length - a.functions.length);
    this.reset();
  }

  /** The program's own code starts unfolded, as far as it stays readable. */
  reset(): void {
    this.#shown.clear();
    this.#shown.set('', 2 * PAGE);
    for (const own of this.#packages.filter(({ isOwn }) => isOwn)) {
      this.#shown.set(own.id, PAGE);
      const isSmall = own.members.length === 1 || own.functions.length <= PAGE;
      if (isSmall && this.#packages.length <= 8) for (const file of own.members) this.#shown.set(file.id, PAGE);
    }
  }

  build(): Scene {
    const shapeIds: string[] = [];
    const shapes = this.#shapesOf('', this.#packages, shapeIds);
    const all = this.#arrows(shapeIds);
    const arrows = all.sort((a, b) => b.weight - a.weight).slice(0, MAX_ARROWS);
    const caption =
      all.length > MAX_ARROWS
        ? `The ${MAX_ARROWS} heaviest of ${grouped(all.length)} arrows`
        : 'Reachable functions, by package and file';
    return { shapes, arrows, caption };
  }

  /** Notes in `shapeIds` the shape that stands for each function. */
  #shapesOf(parent: string, parts: readonly Part[], shapeIds: string[]): Shape[] {
    const count = this.#shown.get(parent)!;
    const shapes = parts.slice(0, count).map((part) => this.#shapeOf(part, shapeIds));
    const rest = parts.slice(count);
    if (rest.length === 0) return shapes;
    const id = `${parent} more`;
    for (const { functions } of rest) for (const fn of functions) shapeIds[fn] = id;
    const onClick = (): void => this.#show(parent, count + PAGE);
    return [
      ...shapes,
      { id, kind: 'more', label: `+ ${counted(rest.length, rest[0].kind)}`, rank: Infinity, isOwn: false, onClick },
    ];
  }

  #shapeOf({ id, kind, name, isOwn, functions, depth: rank, group, members }: Part, shapeIds: string[]): Shape {
    const shape = { id, kind, rank, isOwn, label: labelOf(name) };
    if (this.#shown.has(id))
      return { ...shape, members: this.#shapesOf(id, members, shapeIds), onClick: () => this.#show(id, 0) };
    for (const fn of functions) shapeIds[fn] = id;
    if (!group) return { ...shape, fn: functions[0], onClick: () => go({ view: 'graph', fn: functions[0] }) };
    const onClick = (): void => {
      if (kind === 'package' && members.length === 1) this.#shown.set(members[0].id, PAGE);
      this.#show(id, PAGE);
    };
    const isIdle = group.reachable === 0;
    const share = isIdle ? 'top level only' : `${grouped(group.reachable)} of ${grouped(group.total)}`;
    return { ...shape, label: labelOf(name, share), isIdle, onClick };
  }

  #show(id: string, count: number): void {
    if (count > 0) this.#shown.set(id, count);
    else this.#shown.delete(id);
    this.onChange(id);
  }

  #arrows(shapeIds: readonly string[]): Arrow[] {
    const { sites, targets } = this.model.data;
    const weightsOf = targets.map((list) => {
      const weights = new Map<string, number>();
      for (const { to } of list) if (shapeIds[to]) weights.set(shapeIds[to], (weights.get(shapeIds[to]) ?? 0) + 1);
      return weights;
    });
    const arrows = new Map<string, Arrow>();
    for (const { from, to } of sites) {
      const source = from !== null && shapeIds[from];
      if (!source) continue;
      for (const [target, weight] of weightsOf[to]) {
        if (target === source) continue;
        const key = `${source}>${target}`;
        if (!arrows.has(key)) arrows.set(key, { source, target, weight: 0 });
        arrows.get(key)!.weight += weight;
      }
    }
    return [...arrows.values()];
  }
}
