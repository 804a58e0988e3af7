/** A study from files that are given as text. */

import { prepareStudy } from '../../lib/study/prepare.ts';
import { validateStudy } from '../../lib/study/schema/parse.ts';

export const TODAY = '2026-03-04';

/** A key with a dot, such as "scores.esg.history", is the study's own to name; any other goes under `data`. */
export async function prepareAll(files, rest = {}) {
  const names = Object.keys(files);
  const data = Object.fromEntries(names.filter((key) => !key.includes('.')).map((key) => [key, `${key}.csv`]));
  const study = validateStudy({ name: 's', ...rest, data: { ...data, ...rest.data } });
  const inputs = new Map(
    names.map((key) => [
      key.includes('.') ? key : `data.${key}`,
      [{ name: `${key}.csv`, bytes: Buffer.from(files[key]) }],
    ]),
  );
  return { inputs, prepared: await prepareStudy(study, inputs, TODAY) };
}

/** With its last sweep. */
export async function prepare(files, rest) {
  const { inputs, prepared } = await prepareAll(files, rest);
  return { inputs, prepared, ...prepared.sweep(prepared.dates.at(-1)) };
}

export const csv = (rows) => `${rows.map((row) => row.join()).join('\n')}\n`;

export const weekdays = (count, from = '2021-01-04') =>
  Array.from({ length: count }, (_, t) =>
    new Date(Date.parse(from) + (t + 2 * Math.floor(t / 5)) * 86_400_000).toISOString().slice(0, 10),
  );
