import { ConflictException, Inject, Injectable, NotFoundException } from '@nestjs/common';

export const TASK_LIMIT = Symbol('task limit');

export interface Task {
  id: number;
  title: string;
  done: boolean;
}

@Injectable()
export class TasksService {
  private readonly tasks = new Map<number, Task>();

  constructor(@Inject(TASK_LIMIT) private readonly limit: number) {}

  onModuleDestroy() {
    this.tasks.clear();
  }

  async create(title: string) {
    if (this.tasks.size >= this.limit) throw new ConflictException('the list is full');
    const task = { id: this.tasks.size + 1, title, done: false };
    this.tasks.set(task.id, task);
    return task;
  }

  list(done: boolean) {
    return [...this.tasks.values()].filter((task) => task.done === done);
  }

  find(id: number) {
    const task = this.tasks.get(id);
    if (!task) throw new NotFoundException(`no task ${id}`);
    return task;
  }

  remove(id: number) {
    return this.tasks.delete(this.find(id).id);
  }
}
