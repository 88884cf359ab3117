// The counterpart of models/host/frameworks.js.
import { installedPackage } from '../../../frontend/packages.ts';
import { hasUnknownFramework } from '../../../frontend/projects/plan.ts';
import type { Node, Region } from '../../solver/solver.ts';
import type { Analysis } from '../analysis.ts';
import type { Place } from '../calls.ts';
import { sourceOf, type Entity } from '../values.ts';
import { DATA_SUMMARIES } from './data.ts';
import type { Sketch, Summaries } from './sketch.ts';

/** A framework calls the functions that it gets, and those that their results and the user's own objects hold. */
class Framework {
  readonly #served = new Set<Entity>();
  readonly #isOwn = new Map<Region, boolean>();

  constructor(private readonly analysis: Analysis) {}

  serve(node: Node, receiver: Node, place: Place): void {
    const { selections, values, ledger, solver } = this.analysis;
    selections.forEach(node, (token) => {
      const entity = values.entity(token);
      if (!entity || entity.template) return;
      const fn = sourceOf(entity);
      if (fn) ledger.edge(place.attribution, fn);
      if (this.#served.has(entity)) return;
      this.#served.add(entity);
      solver.later(() => this.#use(entity, receiver, place));
    });
  }

  #use(entity: Entity, receiver: Node, place: Place): void {
    const { values, heap, promises } = this.analysis;
    const [self, unknown] = [values.nodeOf(entity), values.builtinNode('unknownObject')];
    if (entity.members) return this.serve(entity.members, receiver, place);
    if (entity.className === 'Promise') return this.serve(promises.valueOf(self, place), unknown, place);
    if (entity.code) this.serve(this.#call(entity, receiver, place), unknown, place);
    if (!this.#isUsers(entity.region)) return;
    const properties = heap.of(entity);
    heap.forEachWritten(entity, ({ node }) => this.serve(node, self, place));
    for (const holder of [properties.sourceNode, heap.prototypeNode(entity)])
      if (holder) this.serve(holder, self, place);
  }

  #call(callee: Entity, receiver: Node, place: Place): Node {
    const { solver, values, calls } = this.analysis;
    const result = solver.node(callee.region);
    const newTarget = sourceOf(callee)?.callable === false ? 'callee' : undefined;
    const args = { positional: [], rest: values.builtinNode('unknownObject') };
    calls.connect(callee.token, { ...place, receiver, args, newTarget, result }, Infinity);
    return result;
  }

  #isUsers(region: Region): boolean {
    const { files } = this.analysis.program;
    if (!this.#isOwn.has(region))
      this.#isOwn.set(region, !installedPackage(region.name) && files.some(({ name }) => name === region.name));
    return this.#isOwn.get(region)!;
  }
}

const frameworks = new WeakMap<Analysis, Framework>();

function serve({ analysis, place }: Sketch, value: Node): void {
  if (!frameworks.has(analysis)) frameworks.set(analysis, new Framework(analysis));
  frameworks.get(analysis)!.serve(value, analysis.values.builtinNode('unknownObject'), place);
}

export const FRAMEWORK_SUMMARIES: Summaries = {
  serveExport: (s) => serve(s, s.arg(0)),
  serveAllExports: (s) => serve(s, s.union(s.arg(0), s.get(s.arg(0), s.analysis.values.anyString))),
  serveHandler: (s) =>
    void s.invoke(s.arg(1), s.arg(0), { positional: [], rest: s.analysis.values.builtinNode('unknownObject') }),
  unknownObject(s) {
    if (hasUnknownFramework(s.analysis.program.plan)) for (const given of s.args()) serve(s, given);
    return DATA_SUMMARIES.unknownObject(s);
  },
};
