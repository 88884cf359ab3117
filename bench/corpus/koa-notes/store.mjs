import { readFile } from 'node:fs/promises';

export class NoteStore {
  notes = [];
  lastId = 0;

  static async open(file) {
    const store = new NoteStore();
    for (const note of JSON.parse(await readFile(file, 'utf8'))) await store.insert(note);
    return store;
  }

  async insert(fields) {
    this.notes.push({ id: ++this.lastId, tags: [], ...fields });
    return this.notes.at(-1);
  }

  async find(id) {
    return this.notes.find((note) => note.id === id);
  }

  async tagged(tag) {
    return this.notes.filter((note) => !tag || note.tags.includes(tag));
  }

  async remove(note) {
    this.notes = this.notes.filter((other) => other !== note);
  }
}
