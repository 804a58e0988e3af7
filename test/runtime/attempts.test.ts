/** What counts as an attempt at a message. */
import { expect, test } from 'vitest';
import { Attempts } from '../../lib/runtime/aws/attempts.ts';
import { memoryStore } from '../support/memory-store.ts';

const ENDINGS = { F: 'failed', U: 'unfinished' };

/** A letter a delivery: Throttled, Died, Failed or Unfinished. */
async function after(deliveries) {
  const attempts = new Attempts(memoryStore(), undefined, 'message');
  for (const [index, letter] of [...deliveries].entries()) {
    if (letter !== 'T') await attempts.begin(index + 1);
    if (ENDINGS[letter]) await attempts.end(index + 1, ENDINGS[letter], `${letter}${index + 1}`);
  }
  return attempts;
}

test.each([
  ['', 1],
  ['TTTTTTTT', 1],
  ['D', 2],
  ['TFT', 2],
  ['UUUUUUUU', 1],
  ['TDTD', 3],
  ['DTDTD', undefined],
  ['FUDTFF', 5],
  ['FUDTFFF', undefined],
])('after the deliveries "%s" the next is attempt %s', async (deliveries, attempt) => {
  expect(await (await after(deliveries)).begin(deliveries.length + 1)).toBe(attempt);
});

test.each([
  ['TTT', undefined, false],
  ['UDDD', undefined, true],
  ['FFTFUT', 'U5', false],
  ['UFTFT', 'F4', false],
])('a message that is given up after "%s" has the last error %s', async (deliveries, lastError, isDeadly) => {
  expect(await (await after(deliveries)).outcome()).toEqual({ lastError, isDeadly });
});
