import { DependenceGraph } from '../../baseline/monitors/dependences/graph.ts';
import type { Node } from '../../baseline/monitors/dependences/nodes.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Host } from '../../frontend/program.ts';
import { bySite, locationOf } from '../call-graph.ts';
import { coverageOf, shownSiteOf, type Covered } from '../dependences.ts';
import type { Inquiry } from '../inquiries.ts';
import { installedPackage } from '../../frontend/packages.ts';
import { coneOf } from './cone.ts';
import { ANY_DOMAIN, mergedDomains } from './domain-names.ts';
import { Domains } from './domains.ts';
import { FLOW_TYPES, isAtLeast, type FlowType } from './flow-types.ts';
import { groupsOf } from './groups.ts';
import { Holders, namesAtBirth } from './holders.ts';
import { Marks, type Named } from './marks.ts';
import type { ApiUse, Endpoint, Flow, FlowFacts } from './report.ts';
import { isAmong } from './rule-book.ts';
import type { FlowRules } from './rule-types.ts';
import { shippedRules } from './rules.ts';
import { Search } from './search.ts';
import { stopsOf, witnessStepOf, type Stop } from './witness.ts';

export interface FlowQuestion {
  readonly rules: readonly FlowRules[];
  readonly usesShippedRules: boolean;
  /** By default, all for an extension and the first two otherwise. */
  readonly types: readonly FlowType[] | undefined;
}

interface Placed extends Named {
  readonly site: Site;
}

/** The contexts of one sink that may send to the same domains. */
interface Target extends Placed {
  readonly domains: string[] | null;
  readonly nodes: Node[];
}

interface Draft {
  readonly source: Placed;
  readonly sink: Target;
  readonly types: FlowType[];
  readonly stops: Stop[];
}

const keyOf = ({ site, kind, name }: Placed): string => `${site.key} ${kind} ${name}`;

/** A library reads one source in many places, which its user cannot tell apart. */
function keyOfSource(source: Placed): string {
  return installedPackage(source.site.file.name) === undefined ? keyOf(source) : `${source.kind} ${source.name}`;
}

const endpointOf = ({ site, kind, name }: Placed): Endpoint => ({ kind, name, location: locationOf(site)! });

const byPlace = (a: Placed, b: Placed): number =>
  bySite(a.site, b.site) || (keyOf(a) < keyOf(b) ? -1 : +(keyOf(a) > keyOf(b)));

function targetsOf({ sinks, carriers, ownAddresses }: Marks): Target[] {
  const addresses = new Domains(new Holders(carriers.values()), ownAddresses);
  const targets = [...sinks.values()].flatMap(({ node, address, rule, receiver, kind, name }): Target[] => {
    if (receiver && !namesAtBirth(receiver).some((text) => isAmong(rule.madeWith, text.toLowerCase()))) return [];
    const needsAnyAddress = rule.when === 'any-address';
    const site = shownSiteOf(node);
    const domains = address ? addresses.of(address) : null;
    if (!site || (needsAnyAddress ? !domains!.includes(ANY_DOMAIN) : domains?.length === 0)) return [];
    return [{ site, kind, name, domains: needsAnyAddress ? null : domains, nodes: [node] }];
  });
  return groupsOf(targets, (target) => `${keyOf(target)} ${target.domains?.join()}`).map((group) => ({
    ...group[0],
    nodes: group.flatMap(({ nodes }) => nodes),
  }));
}

/** A flow has a type if a path of that type exists, and none of a stronger one. */
function draftsTo(sink: Target, wanted: readonly FlowType[], search: Search, marks: Marks): Draft[] {
  const drafts = new Map<string, Draft>();
  for (const type of FLOW_TYPES.filter((each) => wanted.some((weaker) => isAtLeast(each, weaker)))) {
    for (const trail of search.trailsTo(sink.nodes, sink.kind, type)) {
      const { node } = trail.vertex;
      const source = { ...marks.sources.get(node)!, site: shownSiteOf(node) ?? stopsOf(trail)[0].site };
      const known = drafts.get(keyOfSource(source));
      if (!known) drafts.set(keyOfSource(source), { source, sink, types: [type], stops: stopsOf(trail) });
      else if (!known.types.some((stronger) => isAtLeast(stronger, type))) known.types.push(type);
    }
  }
  return [...drafts.values()].filter((draft) => draft.types.some((type) => wanted.includes(type)));
}

function flowsOf(drafts: readonly Draft[]): Flow[] {
  const sorted = drafts.toSorted(
    (a, b) => byPlace(a.sink, b.sink) || byPlace(a.source, b.source) || a.types[0] - b.types[0],
  );
  return groupsOf(sorted, ({ source, sink, types }) => `${keyOf(source)} ${keyOf(sink)} ${types.join()}`).map(
    (group) => ({
      source: endpointOf(group[0].source),
      sink: endpointOf(group[0].sink),
      types: group[0].types,
      domains: mergedDomains(group.map(({ sink }) => sink.domains)),
      witness: group[0].stops.map(witnessStepOf),
    }),
  );
}

function apisOf(targets: readonly Target[], { apis }: Marks): ApiUse[] {
  const others = [...apis].flatMap(([node, named]): Target[] => {
    const site = shownSiteOf(node);
    return site ? [{ ...named, site, domains: null, nodes: [node] }] : [];
  });
  return groupsOf([...targets, ...others].sort(byPlace), keyOf).map((group) => ({
    ...endpointOf(group[0]),
    domains: mergedDomains(group.map(({ domains }) => domains)),
  }));
}

export function flowsInquiry({ rules, usesShippedRules, types: asked }: FlowQuestion): Inquiry<FlowFacts & Covered> {
  const marks = new Marks((host: Host) => [...(usesShippedRules ? shippedRules(host) : []), ...rules]);
  return {
    monitor: marks.recorder,
    notes: 'branches',
    conclude(run) {
      const { host } = run.program;
      const types = FLOW_TYPES.filter((type) => asked?.includes(type) ?? (host === 'extension' || type <= 2));
      const targets = targetsOf(marks);
      const sinks = targets.flatMap(({ nodes }) => nodes);
      const cone = coneOf(new DependenceGraph(marks.recorder), sinks, marks.sources.keys(), types.at(-1)! > 2);
      const search = new Search(cone, marks, marks.bookFor(host));
      const flows = flowsOf(targets.flatMap((target) => draftsTo(target, types, search, marks)));
      return { host, types, flows, apis: apisOf(targets, marks), values: coverageOf(run, marks.recorder) };
    },
  };
}
