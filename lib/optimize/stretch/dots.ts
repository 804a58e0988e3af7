/**
 * The dots of a stretch's nodes with the vectors of a stack.
 *
 * The row of a group, such as a sector, has one value for its few members and another for all the rest. Its dot is the usual value
 * times the sum of the variables, plus the members' part. So a hundred groups cost about as much as a few rows.
 */
import { Table } from '../../linalg/table.ts';
import type { Workspace } from '../../linalg/workspace.ts';
import type { Owners } from '../owners.ts';
import type { Stack } from '../stack.ts';
import type { Motion } from './motion.ts';

/** A vector in which no more than this share of the assets depart from one value is taken by its departures. */
const FEW = 0.2;

/** For each asset, the vectors in which it departs from the usual value, and by how much. */
interface Departures {
  readonly starts: Int32Array;
  readonly places: Int32Array;
  readonly amounts: Float64Array;
}

/** The value that nearly all the assets have in a vector, if there is one. Boyer and Moore's vote finds the only candidate. */
function usualValue(vector: Float64Array, owners: Owners): number | undefined {
  const { starts, assets } = owners;
  let candidate = 0;
  let lead = 0;
  for (let asset = 0; asset < assets; asset++) {
    if (lead === 0) candidate = vector[starts[asset]];
    lead += vector[starts[asset]] === candidate ? 1 : -1;
  }
  let others = 0;
  for (let asset = 0; asset < assets; asset++) if (vector[starts[asset]] !== candidate) others++;
  return others <= FEW * assets && owners.share(vector) ? candidate : undefined;
}

export class StretchDots {
  private readonly workspace: Workspace;
  private readonly stack: Stack;
  private readonly table: Table;
  /** For each of the stack's vectors. Undefined for those that are multiplied in full. */
  private readonly usual: readonly (number | undefined)[];
  private readonly departures: Departures;

  static room(width: number): number {
    return Table.room(width + 1);
  }

  /** `vectors` are the stack's last. */
  constructor(workspace: Workspace, stack: Stack, vectors: readonly Float64Array[]) {
    const { owners, width } = stack;
    const first = width - vectors.length;
    this.workspace = workspace;
    this.stack = stack;
    this.table = new Table(workspace, width + 1);
    this.usual = [...Array(first), ...vectors.map((vector) => usualValue(vector, owners))];
    const starts = new Int32Array(owners.assets + 1);
    const places: number[] = [];
    const amounts: number[] = [];
    for (let asset = 0; asset < owners.assets; asset++) {
      for (let place = first; place < width; place++) {
        const usual = this.usual[place];
        const entry = vectors[place - first][owners.starts[asset]];
        if (usual === undefined || entry === usual) continue;
        places.push(place);
        amounts.push(entry - usual);
      }
      starts[asset + 1] = places.length;
    }
    this.departures = { starts, places: Int32Array.from(places), amounts: Float64Array.from(amounts) };
  }

  /** `out` has a vector for each node. The motion must be as `load` left it. */
  take(motion: Motion, out: readonly Float64Array[]): void {
    const { stack, table, usual } = this;
    const ofStill = out[0];
    stack.dots(motion.x, motion.summed, ofStill);
    for (let place = 0; place < ofStill.length; place++) table.fillRow(place, ofStill[place]);
    stack.addDots(motion.linked, motion.nodes, table, (place) => usual[place] === undefined);
    this.addByDepartures(motion);
    for (let node = 0; node < motion.nodes; node++) table.readColumn(node, out[node]);
  }

  private addByDepartures(motion: Motion): void {
    const { table, usual } = this;
    const { starts, places, amounts } = this.departures;
    const { kernels } = this.workspace;
    const bytes = Table.bytesOf(motion.nodes);
    const total = table.address(usual.length);
    table.fillRow(usual.length, 0);
    for (const asset of motion.movingAssets) {
      const row = motion.table.address(motion.rowOfAsset[asset]);
      kernels.addScaled(total, 1, row, bytes, total);
      for (let entry = starts[asset]; entry < starts[asset + 1]; entry++) {
        const dots = table.address(places[entry]);
        kernels.addScaled(dots, amounts[entry], row, bytes, dots);
      }
    }
    for (const [place, value] of usual.entries())
      if (value !== undefined) kernels.addScaled(table.address(place), value, total, bytes, table.address(place));
  }
}
