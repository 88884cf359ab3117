import { readFile } from 'node:fs/promises';

const ORDERS = {
  priority: (a, b) => a.priority - b.priority,
  title: (a, b) => a.title.localeCompare(b.title),
};

export class TaskList {
  #tasks = [];

  static async read(file) {
    const list = new TaskList();
    JSON.parse(await readFile(file, 'utf8')).forEach(list.add, list);
    return list;
  }

  add(task) {
    this.#tasks.push({ done: false, ...task });
  }

  finish(number) {
    return number <= this.#tasks.length && (this.#tasks[number - 1].done = true);
  }

  open(order) {
    return this.#tasks.filter(({ done }) => !done).sort(ORDERS[order]);
  }

  renameTag(from, to) {
    for (const task of this.#tasks) task.tags = task.tags.map((tag) => (tag === from ? to : tag));
  }
}
