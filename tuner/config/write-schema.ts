import { writeFileSync } from 'node:fs';
import { packagePath } from '../../frontend/package-root.ts';
import { configSchema } from './schema.ts';

writeFileSync(packagePath('configs', 'schema.json'), JSON.stringify(configSchema));
