/**
 * Hands a line's nodes to the certificate. Near its vertices a long line passes its corners one at a time, and few variables move.
 * The check of such a node alone would still pass over every asset and factor, so these nodes are gathered into stretches too.
 */
import { Table } from '../../linalg/table.ts';
import type { Certifier } from '../certificate.ts';
import type { Node } from '../node.ts';
import type { Stretch, Verdict } from './stretch.ts';

/** A stretch costs about as much as this many nodes. */
const FEW_NODES = 4;
/** With more moving variables, the gathering costs more than it saves. */
const MOST_MOVING = 128;

const NO_LENGTHS = new Float64Array(Table.COLUMNS);
const NO_DISPLACEMENTS = Array(Table.COLUMNS).fill(new Float64Array());

function nextDifference(a: Float64Array, b: Float64Array, from: number): number {
  let j = from;
  while (j < a.length && a[j] === b[j]) j++;
  return j;
}

/** Its methods say whether the line is to stop: the certificate has failed, or `visit` has returned true. */
export class Gatherer {
  private readonly certifier: Certifier;
  private readonly visit: (node: Node) => boolean | undefined;
  /** The nodes so far. The certificate has the first already. */
  private t: number[] = [];
  private duals: Float64Array[] = [];
  /** Each variable that has moved, with its value at each node. */
  private readonly moving = new Map<number, Float64Array>();
  /** At the last node. */
  private x = new Float64Array();

  constructor(certifier: Certifier, visit: (node: Node) => boolean | undefined) {
    this.certifier = certifier;
    this.visit = visit;
  }

  /** `moving` is about how many variables have moved since the node before. */
  add(t: number, x: Float64Array, duals: Float64Array, moving: number): boolean {
    const mayWait = this.certifier.takesStretches && moving <= MOST_MOVING / 2;
    if (!mayWait) return this.flush() || this.handOn(t, x, duals);
    if (this.t.length === 0) this.start();
    this.note(t, x, duals);
    return (this.t.length === Table.COLUMNS || this.moving.size > MOST_MOVING) && this.flush();
  }

  addStretch(stretch: Stretch): Verdict {
    return this.flush() ? 'stopped' : this.certifier.addStretch(stretch, this.visit);
  }

  /** Hands on the nodes that wait. */
  flush(): boolean {
    if (this.t.length === 0) return false;
    const verdict = this.t.length > FEW_NODES ? this.certifier.addStretch(this.stretch(), this.visit) : 'refused';
    const stops = verdict === 'refused' ? this.handOnSingly() : verdict === 'stopped';
    this.t = [];
    this.moving.clear();
    return stops;
  }

  private start(): void {
    const { t, x, duals } = this.certifier.last;
    this.t = [t];
    this.duals = [duals.slice()];
    this.x = x.slice();
  }

  private note(t: number, x: Float64Array, duals: Float64Array): void {
    const { moving, x: before } = this;
    const node = this.t.length;
    this.t.push(t);
    this.duals.push(duals.slice());
    for (let j = nextDifference(x, before, 0); j < x.length; j = nextDifference(x, before, j + 1)) {
      const values = moving.get(j) ?? new Float64Array(Table.COLUMNS).fill(before[j]);
      moving.set(j, values.fill(x[j], node));
      before[j] = x[j];
    }
  }

  private stretch(): Stretch {
    const given = [...this.moving.keys()].sort((a, b) => a - b);
    return {
      nodes: this.t.length,
      t: Float64Array.from(this.t),
      duals: this.duals,
      displacements: NO_DISPLACEMENTS,
      lengths: NO_LENGTHS,
      steady: new Int32Array(),
      given,
      valuesOf: (place) => this.moving.get(given[place]) as Float64Array,
    };
  }

  private handOnSingly(): boolean {
    const { t, x, duals } = this;
    for (let node = 1; node < t.length; node++) {
      for (const [variable, values] of this.moving) x[variable] = values[node];
      if (this.handOn(t[node], x, duals[node])) return true;
    }
    return false;
  }

  private handOn(t: number, x: Float64Array, duals: Float64Array): boolean {
    const node = this.certifier.add(t, x, duals);
    return !this.certifier.valid || Boolean(node && this.visit(node));
  }
}
