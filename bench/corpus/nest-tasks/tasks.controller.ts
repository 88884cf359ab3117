import { Body, Controller, Delete, Get, Param, ParseBoolPipe, ParseIntPipe, Patch, Post, Query } from '@nestjs/common';
import { Role } from './common';
import { TasksService, type Task } from './tasks.service';

@Controller('tasks')
export class TasksController {
  constructor(private readonly tasks: TasksService) {}

  @Get()
  list(@Query('done', ParseBoolPipe) done: boolean) {
    return this.tasks.list(done);
  }

  @Get(':id')
  show(@Param('id', ParseIntPipe) id: number) {
    return this.tasks.find(id);
  }

  @Post()
  create(@Body('title') title: string) {
    return this.tasks.create(title);
  }

  @Patch(':id')
  update(@Param('id', ParseIntPipe) id: number, @Body() changes: Partial<Task>) {
    return Object.assign(this.tasks.find(id), changes);
  }

  @Delete(':id')
  @Role('admin')
  remove(@Param('id', ParseIntPipe) id: number) {
    return this.tasks.remove(id);
  }
}
