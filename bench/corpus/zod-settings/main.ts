import { readFileSync } from 'node:fs';
import { z } from 'zod';

const Environment = z.object({
  WORKERS: z.coerce.number().int().min(1).max(64),
  MODE: z.enum(['development', 'production']).default('development'),
  FEATURES: z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(z.string().min(2)).nonempty()),
});

const Schedule = z.object({ every: z.string().regex(/^\d+[mh]$/), retries: z.number().nonnegative().catch(0) });

const Step = z.discriminatedUnion('type', [
  z.object({ type: z.literal('copy'), paths: z.tuple([z.string(), z.string()]) }),
  z.object({ type: z.literal('mail'), to: z.string().email(), subject: z.string().trim().optional() }).strict(),
  z.object({ type: z.literal('wait'), until: z.union([z.number(), z.string().datetime()]) }),
]);

const Job: z.ZodTypeAny = z.lazy(() =>
  Schedule.partial()
    .extend({
      name: z.string().refine((name) => !name.includes(' '), { message: 'no spaces' }),
      steps: Step.array(),
      labels: z.record(z.boolean().nullable()).default({}),
      followUps: z.array(Job).optional(),
    })
    .superRefine((job, context) => {
      if (job.steps.length === 0) context.addIssue({ code: 'custom', path: ['steps'], message: 'nothing to do' });
    }),
);

const workersFor = z
  .function()
  .args(z.number())
  .returns(z.number())
  .implement((workers) => Math.ceil(workers / 2));

async function main(file: string) {
  const environment = Environment.parse(process.env);
  console.log(environment, workersFor(environment.WORKERS));
  for (const job of JSON.parse(readFileSync(file, 'utf8'))) {
    const result = environment.MODE === 'production' && job.every ? await Job.safeParseAsync(job) : Job.safeParse(job);
    console.log(JSON.stringify(result.success ? result.data : [result.error.flatten(), result.error.format()]));
  }
}

main(process.argv[2]);
