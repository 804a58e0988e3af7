/** The nodes and events of a leg, from which it is handed on as a stretch, or cut back to an earlier node. */
import { Table } from '../../linalg/table.ts';
import { addScaled, vectorsOf } from '../../linalg/vectors.ts';
import { OBJECTIVES } from '../kkt/terms.ts';
import type { Watchlist } from './watchlist.ts';

interface Change {
  readonly constraint: number;
  /** Its state before. */
  readonly from: number;
  /** The node at which it came. */
  readonly node: number;
}

export class Log {
  /** The number of the last node. The leg starts at node 0. */
  last = 0;
  readonly t = new Float64Array(Table.COLUMNS);
  /** Of the moves so far. */
  readonly lengths = new Float64Array(Table.COLUMNS);
  /** At each node: Σ length · u so far, and the watchlist's values and duals after the node's events. */
  readonly displacements: readonly Float64Array[];
  readonly values: readonly Float64Array[];
  readonly duals: readonly Float64Array[];
  /** The starts of the displacements, and the ends of the duals. */
  readonly withoutObjectives: readonly Float64Array[];
  readonly rowDuals: readonly Float64Array[];
  readonly changes: Change[] = [];

  private readonly watchlist: Watchlist;
  private readonly allValues: Float64Array;

  constructor(watchlist: Watchlist, width: number) {
    this.watchlist = watchlist;
    this.displacements = vectorsOf(Table.COLUMNS, width);
    this.withoutObjectives = this.displacements.map((u) => u.subarray(0, width - OBJECTIVES));
    this.values = vectorsOf(Table.COLUMNS, watchlist.value.length);
    this.allValues = new Float64Array(this.values[0].buffer);
    this.duals = vectorsOf(Table.COLUMNS, watchlist.value.length);
    this.rowDuals = this.duals.map((duals) => duals.subarray(watchlist.variables));
  }

  get isFull(): boolean {
    return this.last === Table.COLUMNS - 1;
  }

  startAt(t: number): void {
    this.last = 0;
    this.t[0] = t;
    this.changes.length = 0;
  }

  /** Notes the last node as the watchlist has it now. */
  closeNode(): void {
    this.values[this.last].set(this.watchlist.value);
    this.duals[this.last].set(this.watchlist.dual);
  }

  /** Writes a slot's value at each node. */
  readValues(slot: number, out: Float64Array): void {
    const { allValues } = this;
    const slots = this.watchlist.value.length;
    for (let node = 0; node <= this.last; node++) out[node] = allValues[node * slots + slot];
  }

  /** Opens the node at the end of a move. */
  move(length: number, u: Float64Array): void {
    const { t, lengths, displacements } = this;
    const from = this.last++;
    t[this.last] = t[from] + length;
    lengths[this.last] = lengths[from] + length;
    displacements[this.last].set(displacements[from]);
    addScaled(displacements[this.last], length, u);
  }
}
