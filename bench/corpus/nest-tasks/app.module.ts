import { MiddlewareConsumer, Module, NestModule } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { LoggerMiddleware, RoleGuard } from './common';
import { TasksController } from './tasks.controller';
import { TASK_LIMIT, TasksService } from './tasks.service';

@Module({
  controllers: [TasksController],
  providers: [TasksService, { provide: TASK_LIMIT, useFactory: async () => Number(process.env.TASK_LIMIT ?? 50) }],
})
class TasksModule {}

@Module({ imports: [TasksModule], providers: [{ provide: APP_GUARD, useClass: RoleGuard }] })
export class AppModule implements NestModule {
  configure(consumer: MiddlewareConsumer) {
    consumer.apply(LoggerMiddleware).forRoutes(TasksController);
  }
}
