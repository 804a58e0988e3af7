/** The reader beside the CSV library alone. Each is timed in a new process, which is this file with arguments. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { generateMarket, marketFiles } from '../../lib/example/market.ts';
import { readHistory } from '../../lib/read/history.ts';
import { folderOf, measuredNode, medianBy } from './measure.ts';
import { heading, report } from './results.ts';

const readers = {
  library: (bytes) => Papa.parse(`${bytes}`, { delimiter: ',', newline: '\n' }),
  ours: (bytes) =>
    readHistory(
      'prices',
      [{ name: 'prices', bytes }],
      { key: '', options: {}, notes: new Set(), warnings: new Set() },
      { kind: 'prices' },
    ),
};

export function reading() {
  const pricesOf = (assets, days) =>
    join(folderOf(marketFiles(generateMarket({ assets, days, seed: 1 }))), 'prices.csv');
  const path = pricesOf(2000, 1260);
  const cases = [
    ['library', path],
    ['ours', path],
    ['ours', pricesOf(20_000, 1260)],
    ['ours', pricesOf(2000, 12_600)],
  ];
  // In turns, so that a slow spell of the machine falls on all alike.
  const rounds = Array.from({ length: 5 }, () => cases.map((args) => measuredNode([import.meta.filename, ...args])));
  const median = (figure) => medianBy(rounds.map(figure), Number);
  heading('Reading 2,000 assets by 1,260 days');
  report(
    'the whole reader',
    median((round) => Number(round[1].stdout)),
    's',
  );
  report(
    '  beside the CSV library alone',
    median(([library, ours]) => ours.stdout / library.stdout),
    'times',
    { atMost: 1.5 },
  );
  for (const [label, i] of Object.entries({ assets: 2, days: 3 })) {
    report(
      `ten times the ${label}: time`,
      median((round) => round[i].stdout / round[1].stdout),
      'times',
      { atMost: 12 },
    );
    report(
      `ten times the ${label}: peak memory`,
      median((round) => round[i].megabytes / round[1].megabytes),
      'times',
      { atMost: 12 },
    );
  }
}

if (process.argv[1] === import.meta.filename) {
  const bytes = readFileSync(process.argv[3]);
  const start = performance.now();
  await readers[process.argv[2]](bytes);
  console.log((performance.now() - start) / 1000);
}
