import { byId, element, fill, grouped, pagedList, span, type Child } from './dom.ts';
import { link } from './links.ts';
import type { FileGroup, Group, Model, PackageGroup } from './model.ts';

function share({ reachable, total }: Group): Child {
  const bar = element('i');
  bar.style.width = `${total > 0 ? (100 * reachable) / total : 0}%`;
  const title = `${grouped(reachable)} of ${grouped(total)} functions are reachable`;
  return (
    total > 0 &&
    element('span', { className: 'share', title }, `${grouped(reachable)}/${grouped(total)}`, span('bar', bar))
  );
}

function fileRow(group: FileGroup): Child {
  if (group.file === undefined) return false;
  const row = link(
    { view: 'source', file: group.file },
    'file',
    span('name', element('bdi', {}, group.name)),
    share(group),
  );
  row.dataset.file = String(group.file);
  row.title = group.name;
  return row;
}

/** The packages, each with its files and how much of them is reached. */
export class FileList {
  readonly #open = new Map<number | undefined, () => void>();

  constructor(model: Model) {
    const isFew = model.data.files.length <= 20;
    fill(
      byId('files'),
      model.packages
        .filter(({ files }) => files[0].file !== undefined)
        .map((group) => this.#folder(group, group.isOwn || isFew)),
    );
  }

  #folder(group: PackageGroup, startsOpen: boolean): HTMLElement {
    const folder = element(
      'details',
      {},
      element('summary', { title: group.name }, span('name', group.name), share(group)),
    );
    const open = (): void => {
      folder.open = true;
      if (folder.children.length === 1) folder.append(pagedList(group.files, fileRow, 200));
    };
    folder.ontoggle = (): void => void (folder.open && open());
    for (const { file } of group.files) this.#open.set(file, open);
    if (startsOpen) open();
    return folder;
  }

  mark(file: number | undefined): void {
    byId('files').querySelector('.current')?.classList.remove('current');
    if (file === undefined) return;
    this.#open.get(file)?.();
    const row = byId('files').querySelector(`[data-file="${file}"]`);
    row?.classList.add('current');
    row?.scrollIntoView({ block: 'nearest' });
  }
}
