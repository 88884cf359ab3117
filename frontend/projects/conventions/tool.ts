// The form in which a tool chain's conventions are written down.
import type { Host } from '../../program.ts';
import type { Entry, Surroundings } from '../plan.ts';

/** How a tool shows that a package uses it. One sign is enough. */
export interface Signs {
  readonly name: string;
  /** Globs of its config files, best first. */
  readonly configs?: readonly string[];
  /** Packages that the manifest depends on. */
  readonly packages?: readonly string[];
  /** Commands in the scripts. */
  readonly commands?: readonly string[];
}

/** Keys with dots between them. `*` is every member, and arrays are looked into. */
export type KeyPath = string;

/** A value in a build's config, or with a slash in front in the whole. In a default, `<name>` is an earlier setting. */
export interface Setting {
  readonly at?: readonly KeyPath[];
  /** The first that exists as a folder, or else the last. */
  readonly otherwise: readonly string[];
}

/** Files that a tool runs in the same way. Of `isMain`, `operands`, `at` and `files`, the first that gives any counts. */
export interface FileRule extends Pick<Entry, 'calls' | 'isAutoImported'> {
  /** What such a file is, as in "a route". */
  readonly role: string;
  readonly hosts: readonly Host[];
  /** Whether the words after the tool's command may name the files. */
  readonly operands?: boolean;
  /** Whether it is the package's main file. */
  readonly isMain?: boolean;
  /** Where the config names them. */
  readonly at?: readonly KeyPath[];
  /** What those names are relative to, if not to the config's folder. */
  readonly within?: string;
  /** Globs, in which `<name>` stands for a setting. One that starts with `!` takes files away. */
  readonly files?: readonly string[];
  /** Whether a name is that of a module, a dot, and the export to call. */
  readonly namesHandler?: boolean;
}

export interface Tool extends Signs, Omit<Surroundings, 'gaps'> {
  /** Flags of its commands that name the config. */
  readonly configFlags?: readonly string[];
  /** What it calls a config with that is a function. */
  readonly configArguments?: readonly unknown[];
  /** The part of the config that describes one build, if there can be several. */
  readonly builds?: KeyPath;
  readonly settings?: Readonly<Record<string, Setting>>;
  readonly rules: readonly FileRule[];
  /** A build whose config matches has this host instead of its rules', or with null is passed over. */
  readonly hostIf?: readonly { readonly at: KeyPath; readonly matches: RegExp; readonly host: Host | null }[];
  /** Where the config shows that a build is of a library. */
  readonly libraryAt?: readonly KeyPath[];
  /** A word of its command that makes the build one for Node. */
  readonly serverFlag?: string;
  /** Whether its files go through a bundler. */
  readonly bundles?: boolean;
  /** Whether it is also used for other ends, so that it is no fault if it gives no entry. */
  readonly isOptional?: boolean;
  /** Tools that it is built on, whose conventions then do not apply. */
  readonly replaces?: readonly string[];
  /** A module that starts with such a directive is an entry in that host, if another entry leads to it. */
  readonly directives?: Readonly<Record<string, Host>>;
  /** Finds in the sources the further names that it defines: each match, or its first group. */
  readonly globalsLike?: RegExp;
  /** Globs of components whose templates see the auto-imported names too. */
  readonly templates?: readonly string[];
  /** Globs of files that it runs, and that Contour cannot read. */
  readonly unread?: readonly string[];
  /** What it does that is not followed. */
  readonly gap?: string;
}
