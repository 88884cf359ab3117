import { installedPackage } from '../frontend/packages.ts';
import type { Location, Result } from './result-schema.ts';

/** Where people look for the code: in the file that it was compiled from, if that is known. */
export const asWritten = (location: Location): Location => location.original ?? location;

/** `file:line:column`, as written. */
export function placeText(location: Location): string {
  const { file, line, column } = asWritten(location);
  return `${file}:${line}:${column}`;
}

/** Tells the dependency that code belongs to, also where a bundle has taken it in. */
export function packageFinder({ files }: Pick<Result, 'files'>): (location: Location) => string | undefined {
  const packages = new Map(files.map((file) => [file.name, file.package ?? installedPackage(file.name)]));
  return ({ file, original }) => (original && installedPackage(original.file)) ?? packages.get(file);
}

const compare = (line: number, column: number, otherLine: number, otherColumn: number): number =>
  line - otherLine || column - otherColumn;

export const encloses = (outer: Location, inner: Location): boolean =>
  outer.file === inner.file &&
  compare(outer.line, outer.column, inner.line, inner.column) <= 0 &&
  compare(outer.endLine, outer.endColumn, inner.endLine, inner.endColumn) >= 0;
