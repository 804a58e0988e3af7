import { expect, test } from 'vitest';
import { Certifier } from '../../lib/optimize/certificate.ts';
import { scaledIdentity } from '../../lib/optimize/program.ts';
import { Gatherer } from '../../lib/optimize/stretch/gatherer.ts';

/** Q = I, and two weights add up to 1. With returns 0 and 1 they are (1 - t)/2 and (1 + t)/2, and the budget's dual is the first. */
const nodeAt = (t) => ({ t, x: Float64Array.of((1 - t) / 2, (1 + t) / 2), duals: Float64Array.of((1 - t) / 2) });
const NODES = 100;

/** Gives it the nodes of t = 0, 0.01 and so on, of which the first two make the stretch that starts the gathering. */
function gather({ corrupt = () => {}, stopsAt = Infinity, refuses = false } = {}) {
  const lowRank = { specific: Float64Array.of(1, 1), loadings: new Float64Array(2), factors: 1, scale: 1 };
  const program = {
    quadratic: { ...scaledIdentity(2, 1), lowRank },
    linear: new Float64Array(2),
    lower: new Float64Array(2),
    upper: Float64Array.of(1, 1),
    rows: [{ coefficients: Float64Array.of(1, 1), lower: 1, upper: 1 }],
  };
  const certifier = new Certifier(program, Float64Array.of(0, -1));
  const seen = [];
  const gatherer = new Gatherer(certifier, ({ t, x, risk, inside }) => {
    seen.push({ t, x: x.slice(), risk, isInside: inside !== undefined });
    return seen.length > stopsAt;
  });
  const nodes = Array.from({ length: NODES }, (_, place) => nodeAt(place / NODES));
  corrupt(nodes);
  const [first, second, ...rest] = nodes;
  gatherer.add(first.t, first.x, first.duals, 2);
  gatherer.addStretch({
    nodes: 2,
    t: Float64Array.of(first.t, second.t),
    duals: [first.duals, second.duals],
    displacements: [[], []],
    lengths: new Float64Array(2),
    steady: new Int32Array(),
    given: [0, 1],
    valuesOf: (variable) => new Float64Array(64).fill(second.x[variable]),
  });
  if (refuses) certifier.addStretch = () => 'refused';
  const stops = rest.some(({ t, x, duals }) => gatherer.add(t, x, duals, 2)) || gatherer.flush();
  return { stops, seen, certifier };
}

test.each([false, true])('every node comes out as it went in, in order (stretches refused: %s)', (refuses) => {
  const { stops, seen, certifier } = gather({ refuses });
  expect(stops).toBe(false);
  expect(seen.filter(({ isInside }) => isInside)).toHaveLength(refuses ? 0 : NODES - 4);
  expect([...seen, certifier.finish()].map(({ t, x, risk }) => ({ t, x, risk }))).toEqual(
    Array.from({ length: NODES }, (_, place) => {
      const { t, x } = nodeAt(place / NODES);
      return { t, x, risk: expect.closeTo((1 + t * t) / 4, 15) };
    }),
  );
  expect(certifier.valid).toBe(true);
});

test.each([10, 90])('a wrong node at place %i fails the certificate, and is never handed on', (place) => {
  const { stops, seen, certifier } = gather({ corrupt: (nodes) => nodes[place].x.set(nodeAt(place / NODES + 1e-6).x) });
  expect(stops).toBe(true);
  expect(certifier.valid).toBe(false);
  expect(seen).toHaveLength(place);
});

test('it hands on no node after the one that stops the line', () => {
  const { stops, seen, certifier } = gather({ stopsAt: 70 });
  expect(stops).toBe(true);
  expect(certifier.valid).toBe(true);
  expect(seen).toHaveLength(71);
});
