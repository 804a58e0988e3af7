/** The stack's settings, and how they are read from CDK context. */
import * as z from 'zod';
import { InputError } from '../lib/errors.ts';
import { DEFAULT_STACK } from '../lib/runtime/aws/settings.ts';

const whole = (least: number, most: number, usual: number) =>
  z.coerce.number().int().min(least).max(most).default(usual);
const isTimeZone = (name: string) =>
  name === 'UTC' || Intl.supportedValuesOf('timeZone').includes(name) || /^[A-Z]\w+\/[A-Z][\w/+-]+$/.test(name);

const schema = z.object({
  stackName: z
    .string()
    .regex(/^[A-Za-z][A-Za-z0-9-]{0,63}$/)
    .default(DEFAULT_STACK),
  schedule: z
    .string()
    .regex(/^(cron|rate)\(.+\)$/, 'Give an EventBridge expression, such as cron(0 2 * * ? *)')
    .default('cron(0 2 * * ? *)'),
  timeZone: z.string().refine(isTimeZone, 'Give an IANA name, such as Europe/London').default('UTC'),
  /** Hours without a finished run before the alarm. A schedule that skips weekends needs 74. */
  quietHours: whole(1, 168, 26),
  alarmEmail: z.email().optional(),
  /** In MB. 3,008 is the most that a new account may have, and 1,769 buys a whole core. */
  splitterMemory: whole(256, 10_240, 3008),
  solverMemory: whole(256, 10_240, 1769),
  aggregatorMemory: whole(256, 10_240, 1769),
  timeoutSeconds: whole(60, 900, 900),
  /** The most functions of each stage at once. The three stages must fit in the 10 of a new account, and none is reserved. */
  concurrency: whole(2, 1000, 3),
  scratchDays: whole(1, 365, 14),
  oldVersionDays: whole(1, 3650, 30),
  /** Whether to make the Glue database, the Athena workgroup and the analysts' policy. */
  catalog: z.union([z.boolean(), z.stringbool()], 'Give true or false').default(true),
  scanLimitGigabytes: whole(1, 10_000, 10),
});

export type Settings = z.output<typeof schema>;

export const SETTING_NAMES = Object.keys(schema.shape);

export function toSettings(given: object): Settings {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.map(({ path, message }) => `The setting ${path.join('.')}: ${message}.`).join('\n'),
  );
}
