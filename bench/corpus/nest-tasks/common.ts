import { Catch, HttpException, Injectable, SetMetadata } from '@nestjs/common';
import type { ArgumentsHost, CallHandler, ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { map } from 'rxjs';

export const Role = (role: string) => SetMetadata('role', role);

@Injectable()
export class RoleGuard {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext) {
    const role = this.reflector.get<string>('role', context.getHandler());
    return !role || context.switchToHttp().getRequest().headers['x-role'] === role;
  }
}

@Injectable()
export class LoggerMiddleware {
  use(request: { method: string; url: string }, _response: unknown, next: () => void) {
    console.log(request.method, request.url);
    next();
  }
}

export class EnvelopeInterceptor {
  intercept(_context: ExecutionContext, next: CallHandler) {
    return next.handle().pipe(map((data) => ({ data })));
  }
}

@Catch(HttpException)
export class ErrorFilter {
  catch(exception: HttpException, host: ArgumentsHost) {
    host.switchToHttp().getResponse().status(exception.getStatus()).json({ error: exception.message });
  }
}
