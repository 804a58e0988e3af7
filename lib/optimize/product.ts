/**
 * Qx for the certificate, from node to node.
 *
 * It is the solver's product, which may rest on cached columns, so each one is held to a checksum: for a fixed random u,
 * u'(Qx) must equal (Qu)'x, where Qu comes from the problem's data alone (Freivalds, 1977).
 */

import { addScaled, mergeSparse, type SparseVector } from '../linalg/vectors.ts';
import type { Quadratic } from './program.ts';

/** Steps between products from scratch, which keeps their rounding near that of one. */
const FRESH_EVERY = 32;
/** The two sides of the checksum agree to this share of their terms. */
const CHECKSUM = 1e-13;
/** Multiples of the golden ratio have no pattern that an error could share. */
export const GOLDEN = (Math.sqrt(5) - 1) / 2;

interface Probe {
  /** max(1, √Qⱼⱼ) */
  readonly deviations: Float64Array;
  readonly u: Float64Array;
  readonly Qu: Float64Array;
}

const probes = new WeakMap<Quadratic, Probe>();

function probeOf(quadratic: Quadratic): Probe {
  let probe = probes.get(quadratic);
  if (!probe) {
    const deviations = quadratic.diagonal.map((entry) => Math.sqrt(Math.max(1, entry)));
    const u = deviations.map((deviation, j) => ((j % 2 ? -1 : 1) * (1 + (((j + 1) * GOLDEN) % 1))) / deviation);
    probe = { deviations, u, Qu: quadratic.multiplyAfresh(u) };
    probes.set(quadratic, probe);
  }
  return probe;
}

export class CheckedProduct {
  /** Σ max(1, √Qⱼⱼ)·|xⱼ| at the last x: the size of the terms that Qx was summed from. */
  gross = 0;

  private readonly quadratic: Quadratic;
  private readonly probe: Probe;
  private readonly Qx: Float64Array;
  private readonly change: Float64Array;
  private readonly moved: SparseVector;
  private last: SparseVector | undefined;
  private steps = 0;
  /** The greatest `gross` since the last product from scratch, whose rounding Qx still carries. */
  private peak = 0;

  constructor(quadratic: Quadratic) {
    const n = quadratic.diagonal.length;
    this.quadratic = quadratic;
    this.probe = probeOf(quadratic);
    this.Qx = new Float64Array(n);
    this.change = new Float64Array(n);
    this.moved = { indices: new Int32Array(n), values: new Float64Array(n) };
  }

  /** Undefined if the product fails its checksum. The next call overwrites the result. */
  at(x: SparseVector): Float64Array | undefined {
    const { deviations, u, Qu } = this.probe;
    let expected = 0;
    let gross = 0;
    for (let i = 0; i < x.indices.length; i++) {
      expected += Qu[x.indices[i]] * x.values[i];
      gross += deviations[x.indices[i]] * Math.abs(x.values[i]);
    }
    this.gross = gross;
    this.multiply(x);
    const { Qx } = this;
    let actual = 0;
    for (let j = 0; j < Qx.length; j++) actual += u[j] * Qx[j];
    return Math.abs(actual - expected) <= CHECKSUM * Math.sqrt(Qx.length) * this.peak ? Qx : undefined;
  }

  /** Where most weights rest on a limit, only those that moved are multiplied. */
  private multiply(x: SparseVector): void {
    const { quadratic, Qx, change, moved, last } = this;
    let count = 0;
    if (last) {
      mergeSparse(last, x, (j, from, to) => {
        moved.indices[count] = j;
        moved.values[count] = to - from;
        if (to !== from) count++;
      });
    }
    this.last = x;
    const fewMoved = last && count < 0.75 * x.indices.length - 8;
    if (fewMoved && this.peak <= 4 * this.gross && ++this.steps < FRESH_EVERY) {
      quadratic.multiply(moved.indices, moved.values, count, change);
      addScaled(Qx, 1, change);
      this.peak = Math.max(this.peak, this.gross);
    } else {
      quadratic.multiply(x.indices, x.values, x.indices.length, Qx);
      this.steps = 0;
      this.peak = this.gross;
    }
  }
}
