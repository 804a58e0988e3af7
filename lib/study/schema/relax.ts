/** The study's key `relax`, and the limits that it can name. */
import * as z from 'zod';

export const relax = z
  .array(z.string())
  .describe(
    'The limits that give way where the mandate cannot be met, the first before the second, by the least that will do: ' +
      'turnover, gross, weight, active, cash, "groups[0]", "exposures[0]" and so on.',
  );

const SINGLE_LIMITS = ['turnover', 'gross', 'weight', 'active', 'cash'];
const LISTS_OF_LIMITS = ['groups', 'exposures'];

interface Relaxing {
  readonly relax?: readonly string[] | undefined;
  readonly constraints: Readonly<Record<string, unknown>>;
}

function relaxableIn({ constraints }: Relaxing): string[] {
  const names = SINGLE_LIMITS.filter((key) => constraints[key] !== undefined);
  for (const key of LISTS_OF_LIMITS) {
    const list = constraints[key];
    if (Array.isArray(list)) names.push(...list.map((_, place) => `${key}[${place}]`));
  }
  return names;
}

export function ofRelax(study: Relaxing, refuse: (key: string, message: string) => void): void {
  const known = relaxableIn(study);
  const names = study.relax ?? [];
  for (const [place, name] of names.entries()) {
    const key = `relax[${place}]`;
    if (!known.includes(name))
      refuse(key, `is "${name}", which is no limit of this study that can give way. Choose from ${known.join(', ')}.`);
    else if (names.indexOf(name) < place) refuse(key, `repeats ${name}. List each limit once.`);
  }
}
